"""What every route of the JSON API shares: base views, serializers, renderers and the rate limit."""
