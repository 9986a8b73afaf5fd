"""The models of all the subpackages, gathered where Django looks for them."""

from community.accounts.models import Token, User
from community.blog.models import Article
from community.comments.models import Comment
from community.contributions.models import Contribution, Mention, Notice, State
from community.forums.models import Board, Post, ReadMark, Topic
from community.moderation.models import Event, Policy, Report
from community.shelves.models import BookList, ImportRow, ListItem, Shelving
from community.tags.models import Tag, Tagging, TagWords

__all__ = [
    "Article",
    "Board",
    "BookList",
    "Comment",
    "Contribution",
    "Event",
    "ImportRow",
    "ListItem",
    "Mention",
    "Notice",
    "Policy",
    "Post",
    "ReadMark",
    "Report",
    "Shelving",
    "State",
    "Tag",
    "TagWords",
    "Tagging",
    "Token",
    "Topic",
    "User",
]
