"""Unit prices. The defaults are only indicative: they set the balance that sizing strikes."""

from typing import Any

from freecad_retwall.model.fields import Table, number, text


def _price(label: str, help: str, default: float) -> Any:
    return number(label, "", 0, 1e9, help, default=default)


class Prices(Table):
    """Rates in one currency, each for a metric unit of its work."""

    currency: str = text("Currency", "Printed beside each cost.", default="EUR")
    concrete: float = _price("Concrete", "Per m³, placed.", 160.0)
    masonry: float = _price("Masonry", "Per m³, built.", 250.0)
    blinding: float = _price("Blinding", "Per m³, placed.", 110.0)
    formwork: float = _price("Formed faces", "Per m² of formwork.", 35.0)
    steel: float = _price("Steel", "Per kg, bent and fixed.", 1.8)
    excavation: float = _price("Excavation", "Per m³.", 12.0)
    fill: float = _price("Fill", "Per m³, compacted.", 18.0)
    pile: float = _price("Piles", "Per m³ of pile, bored and cast, without its bars.", 380.0)
    anchor: float = _price("Anchors", "Per metre of anchor, stressed.", 110.0)
