"""Parts of a result that are computed only when they are read."""

from freecad_retwall.analysis.core.deferred import Deferred


def test_it_is_made_once_and_only_when_read():
    calls = []
    items = Deferred(lambda: calls.append(1) or iter("abc"))
    assert not calls
    assert (len(items), items[1:], list(items)) == (3, ("b", "c"), ["a", "b", "c"])
    assert items == ("a", "b", "c") == Deferred(lambda: "abc") and calls == [1]
    assert hash(items) == hash(("a", "b", "c"))
