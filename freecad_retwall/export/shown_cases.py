"""The combinations whose forces a deliverable lists."""

from freecad_retwall.analysis.core.load_case import LoadCase
from freecad_retwall.analysis.core.result import SectionResult


def governing_cases(section: SectionResult) -> list[tuple[LoadCase, list[str]]]:
    """Each combination that governs a check or a cut, with their labels.

    The worst check's comes first, and those in service last.
    """
    checks = sorted(section.checks.values(), key=lambda check: -check.severity)
    governed: dict[str, list[str]] = {}
    for check in checks:
        governed.setdefault(check.combination, []).append(check.label)
    for actions in section.actions.values():
        governed.setdefault(actions.combination, [actions.label])
    known = set(section.cases)
    cases = [(section.cases[name], labels) for name, labels in governed.items() if name in known]
    return sorted(cases, key=lambda entry: "service" in entry[0].purposes)
