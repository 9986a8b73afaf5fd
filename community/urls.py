from django.urls import path
from django.views.decorators.http import require_safe

from community import feeds
from community.accounts import views as accounts
from community.blog import views as blog
from community.comments import views as comments
from community.contributions import views as writing
from community.forums import views as forums
from community.moderation import views as desk
from community.shelves import list_views as lists
from community.shelves import views as shelves
from community.tags import views as tags

forum_feed = require_safe(feeds.ForumFeed())

app_name = "community"
urlpatterns = [
    path("comments/<slug:id>/", comments.comments, name="comments"),
    path("comments/<slug:id>/new/", comments.write_comment, name="comment"),
    path("texts/<key:pk>/", writing.go, name="go"),
    path("texts/<key:pk>/edit/", writing.edit, name="edit"),
    path("texts/<key:pk>/delete/", writing.delete, name="delete"),
    path("texts/<key:pk>/report/", writing.report, name="report"),
    path("tags/", tags.tags, name="tags"),
    path("tags/<str:key>/", tags.tag, name="tag"),
    path("forums/", forums.forums, name="forums"),
    path("forums/feed/", forum_feed, name="forums-feed"),
    path("forums/search/", forums.search, name="forum-search"),
    path("forums/new/", forums.edit_board, name="new-board"),
    path("forums/<key:pk>/", forums.board, name="board"),
    path("forums/<key:board>/feed/", forum_feed, name="board-feed"),
    path("forums/<key:pk>/edit/", forums.edit_board, name="edit-board"),
    path("forums/<key:pk>/new/", forums.start_topic, name="new-topic"),
    path("forums/topics/<key:pk>/", forums.topic, name="topic"),
    path("forums/topics/<key:topic>/feed/", forum_feed, name="topic-feed"),
    path("forums/topics/<key:pk>/unread/", forums.unread, name="unread"),
    path("forums/topics/<key:pk>/reply/", forums.reply, name="reply"),
    path("forums/topics/<key:pk>/arrange/", forums.arrange, name="arrange"),
    path("blog/", blog.blog, name="blog"),
    path("blog/feed/", require_safe(feeds.BlogFeed()), name="blog-feed"),
    path("blog/new/", blog.write_article, name="new-article"),
    path("blog/<key:pk>/", blog.article, name="article"),
    path("lists/", lists.lists, name="lists"),
    path("lists/new/", lists.make_list, name="new-list"),
    path("lists/items/", lists.change_items, name="list-items"),
    path("lists/<key:pk>/", lists.booklist, name="list"),
    path("lists/<key:pk>/feature/", lists.feature, name="feature"),
    path("readers/<key:pk>/", accounts.reader, name="reader"),
    path("me/", shelves.shelves, name="shelves"),
    path("me/books/<slug:id>/", shelves.shelve, name="shelve"),
    path("me/books/<slug:id>/tags/", tags.tag_work, name="tag-work"),
    path("me/shelved/<key:pk>/remove/", shelves.unshelve, name="unshelve"),
    path("me/for-you/", shelves.for_you, name="for-you"),
    path("me/lists/", lists.own_lists, name="own-lists"),
    path("me/shelves.csv", shelves.export, name="export"),
    path("me/import/", shelves.import_file, name="import"),
    path("me/import/skip/", shelves.skip_all, name="skip-all"),
    path("me/import/<key:pk>/", shelves.choose, name="choose"),
    path("me/writing/", accounts.writing, name="writing"),
    path("me/notices/", accounts.notices, name="notices"),
    path("me/account/", accounts.account, name="account"),
    path("me/account/data.json", accounts.download, name="download"),
    path("me/account/delete/", accounts.leave, name="leave"),
    path("me/tokens/new/", accounts.make_token, name="new-token"),
    path("me/tokens/<key:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("desk/", desk.queue, name="desk"),
    path("desk/decide/", desk.decide, name="decide"),
    path("desk/readers/", desk.readers, name="desk-readers"),
    path("desk/readers/<key:pk>/", desk.reader, name="desk-reader"),
    path("desk/tags/", desk.tags, name="desk-tags"),
    path("desk/tags/<key:pk>/", desk.change_tag, name="desk-tag"),
    path("desk/policy/", desk.policy, name="policy"),
    path("desk/log/", desk.log, name="log"),
]
