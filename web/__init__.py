"""What the pages of every kind of thing share: base views, cards, paging, pictures and template filters."""
