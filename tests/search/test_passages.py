"""The parts of a text that show why it matched."""

from search import passages


def test_matches_that_are_close_share_a_passage_and_a_far_one_has_its_own():
    text = "A boy and a slave float on a raft. " + "Then more happens. " * 20 + "The river ends."
    near, far = passages.around_words(text, [(1, 2), (8, 9), (70, 71)])
    assert near[1::2] == ("boy", "raft")
    assert far[1::2] == ("river",)
