"""Maps of where stories are set and where authors were born and have lived."""
