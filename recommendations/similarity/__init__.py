"""The recommender's model: works as sparse vectors, built at import and ranked on request."""
