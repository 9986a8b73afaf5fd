"""The blog's model."""

from django.urls import reverse

from community.contributions.models import Contribution


class Article(Contribution):
    """A post in the librarians' blog. One whose state is private is a draft."""

    max_body_length = 50_000
    needs_title = True

    def get_absolute_url(self) -> str:
        return reverse("community:article", args=[self.pk])
