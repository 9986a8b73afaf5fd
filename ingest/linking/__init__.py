"""Link our places, people and concepts to those of other datasets. See docs/linking.md.

`discovery` proposes links and `decisions` accepts or rejects them. `place_resolver` uses the same matcher for
the places that records name only in words. Throughout, "ours" is the catalogue's side of a pair and "theirs"
is the other dataset's.
"""
