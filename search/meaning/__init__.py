"""Search by meaning: a sentence-embedding model gives each work a vector, and a query is compared with those.

It is optional, and its libraries are imported only when TARINASTO_ENCODER names a model.
"""

from search.meaning.comparison import similarities, warm_up
from search.meaning.status import Progress, progress

__all__ = ["Progress", "progress", "similarities", "warm_up"]
