"""Statistics of the works that a search finds, each as a chart, a table and a CSV file."""
