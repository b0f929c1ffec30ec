from string import Formatter

from support.phrase_templates import templates_in

from freecad_retwall.model.language import catalogue, joined, say, translate
from freecad_retwall.model.locations import PACKAGE


def placeholders(template):
    return sorted(part[1:3] for part in Formatter().parse(template) if part[1])


def test_every_phrase_has_its_italian():
    assert [phrase for phrase in templates_in([PACKAGE]) if phrase not in catalogue("it")] == []


def test_a_translation_keeps_its_templates_placeholders():
    for english, italian in catalogue("it").items():
        assert italian and set(placeholders(italian)) == set(placeholders(english)), english


def test_phrases_inside_phrases_are_translated_and_users_text_is_not():
    phrase = joined([say("Sliding"), "Sliding {x}"])
    assert translate(phrase, "it") == "Scorrimento, Sliding {x}"
