"""Links to other datasets, and place notes resolved by the same matcher. See docs/linking.md."""
