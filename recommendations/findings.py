"""What the recommender has found out about works, for the order of lists in the apps below it."""

import numpy as np

from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.kinds import Kind
from recommendations.derivatives.stored import Derivatives
from recommendations.mentions.stored import mentioned_works


def derivative_works(catalogue: Catalogue) -> Numbers:
    """Return the works that draw on another work."""
    return catalogue.cached(Derivatives).of(catalogue.directory.all(Kind.WORK))


def referenced_works(catalogue: Catalogue) -> Numbers:
    """Return each thing once for every book that draws on it, and for every text that mentions it."""
    return np.concatenate([catalogue.cached(Derivatives).all_origins, mentioned_works(catalogue)])
