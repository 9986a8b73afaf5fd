from django.urls import reverse

from community.contributions.models import Contribution


class Article(Contribution):
    """A private one is a draft."""

    most_text = 50_000
    needs_title = True

    def get_absolute_url(self) -> str:
        return reverse("community:article", args=[self.pk])
