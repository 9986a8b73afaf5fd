from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "search"

    def warm_up(self) -> None:
        """Called by `serve` before it forks."""
        from search.language import morphology

        morphology.warm_up()
