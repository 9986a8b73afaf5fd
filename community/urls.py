"""The routes of the community's pages. The API's are in `api.urls`, and allauth's in `accounts.urls`."""

from django.urls import path
from django.views.decorators.http import require_safe

from community import feeds
from community.accounts import views as account_views
from community.blog import views as blog_views
from community.comments import views as comment_views
from community.contributions import views as contribution_views
from community.forums import views as forum_views
from community.moderation import views as moderation_views
from community.shelves import list_views
from community.shelves import views as shelf_views
from community.tags import views as tag_views

forum_feed = require_safe(feeds.ForumFeed())

app_name = "community"
urlpatterns = [
    path("comments/<slug:id>/", comment_views.comments, name="comments"),
    path("comments/<slug:id>/new/", comment_views.write_comment, name="comment"),
    path("texts/<key:pk>/", contribution_views.show, name="go"),
    path("texts/<key:pk>/edit/", contribution_views.edit, name="edit"),
    path("texts/<key:pk>/delete/", contribution_views.delete, name="delete"),
    path("texts/<key:pk>/report/", contribution_views.report, name="report"),
    path("tags/", tag_views.tags, name="tags"),
    path("tags/<str:key>/", tag_views.tag_detail, name="tag"),
    path("forums/", forum_views.forums, name="forums"),
    path("forums/feed/", forum_feed, name="forums-feed"),
    path("forums/search/", forum_views.search, name="forum-search"),
    path("forums/new/", forum_views.edit_board, name="new-board"),
    path("forums/<key:pk>/", forum_views.board_detail, name="board"),
    path("forums/<key:board>/feed/", forum_feed, name="board-feed"),
    path("forums/<key:pk>/edit/", forum_views.edit_board, name="edit-board"),
    path("forums/<key:pk>/new/", forum_views.start_topic, name="new-topic"),
    path("forums/topics/<key:pk>/", forum_views.topic_detail, name="topic"),
    path("forums/topics/<key:topic>/feed/", forum_feed, name="topic-feed"),
    path("forums/topics/<key:pk>/unread/", forum_views.unread, name="unread"),
    path("forums/topics/<key:pk>/reply/", forum_views.reply, name="reply"),
    path("forums/topics/<key:pk>/arrange/", forum_views.arrange, name="arrange"),
    path("blog/", blog_views.blog, name="blog"),
    path("blog/feed/", require_safe(feeds.BlogFeed()), name="blog-feed"),
    path("blog/new/", blog_views.write_article, name="new-article"),
    path("blog/<key:pk>/", blog_views.article, name="article"),
    path("lists/", list_views.lists, name="lists"),
    path("lists/new/", list_views.make_list, name="new-list"),
    path("lists/items/", list_views.change_items, name="list-items"),
    path("lists/<key:pk>/", list_views.list_detail, name="list"),
    path("lists/<key:pk>/feature/", list_views.feature, name="feature"),
    path("readers/<key:pk>/", account_views.reader, name="reader"),
    path("me/", shelf_views.shelves, name="shelves"),
    path("me/books/<slug:id>/", shelf_views.shelve, name="shelve"),
    path("me/books/<slug:id>/tags/", tag_views.tag_work, name="tag-work"),
    path("me/shelved/<key:pk>/remove/", shelf_views.unshelve, name="unshelve"),
    path("me/for-you/", shelf_views.for_you, name="for-you"),
    path("me/lists/", list_views.own_lists, name="own-lists"),
    path("me/shelves.csv", shelf_views.export, name="export"),
    path("me/import/", shelf_views.import_file, name="import"),
    path("me/import/skip/", shelf_views.skip_all, name="skip-all"),
    path("me/import/<key:pk>/", shelf_views.choose, name="choose"),
    path("me/writing/", account_views.writing, name="writing"),
    path("me/notices/", account_views.notices, name="notices"),
    path("me/account/", account_views.account, name="account"),
    path("me/account/data.json", account_views.download, name="download"),
    path("me/account/delete/", account_views.delete_account, name="leave"),
    path("me/tokens/new/", account_views.make_token, name="new-token"),
    path("me/tokens/<key:pk>/revoke/", account_views.revoke_token, name="revoke-token"),
    path("desk/", moderation_views.queue, name="desk"),
    path("desk/decide/", moderation_views.decide, name="decide"),
    path("desk/readers/", moderation_views.readers, name="desk-readers"),
    path("desk/readers/<key:pk>/", moderation_views.reader, name="desk-reader"),
    path("desk/tags/", moderation_views.tags, name="desk-tags"),
    path("desk/tags/<key:pk>/", moderation_views.change_tag, name="desk-tag"),
    path("desk/policy/", moderation_views.policy, name="policy"),
    path("desk/log/", moderation_views.log, name="log"),
]
