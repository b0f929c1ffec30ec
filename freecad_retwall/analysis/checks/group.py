"""An entry of the list of checks."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Generic, TypeVar

from freecad_retwall.analysis.actions.loadings import Loaded
from freecad_retwall.analysis.core.checks import Check, Findings
from freecad_retwall.codes.rules import NotCoveredError

Subject = TypeVar("Subject", bound=Loaded)


@dataclass(frozen=True, eq=False)
class CheckGroup(Generic[Subject]):
    """Checks that are computed together. The defaults run them everywhere, which is safe."""

    name: str  # with the label, of the check that fails in their place if they cannot be computed
    label: str
    reads: type[Subject] | tuple[type[Subject], ...]
    run: Callable[[Subject, bool], Findings]  # when told to be brief, it may give only its checks
    applies: Callable[[Subject], bool] = lambda loading: True
    _: KW_ONLY
    slow: bool = False  # a quick run leaves them pending
    on_lighter_sections: bool = True  # a panel's other sections may be worse than its tallest
    shapes_base: bool = False  # sizing tries them on every candidate, from the start
    chooses_bars: bool = False  # they are met with no margin, and only if all else passes

    def findings(self, loading: Subject, brief: bool = False) -> Findings:
        """What the group finds, with its checks marked by their stage."""
        try:
            found = self.run(loading, brief)
        except NotCoveredError as error:
            found = Findings((replace(self.refused(loading, error.message), is_covered=False),))
        if stage := loading.assembly.stage:
            staged = (replace(check, stage=stage, has_own_forces=True) for check in found.checks)
            return replace(found, checks=tuple(staged))
        return found

    def refused(self, loading: Subject, reason: str, pending: bool = False) -> Check:
        """The failing check that stands for the whole group."""
        title = loading.assembly.code.title
        return Check(name=self.name, label=self.label, clause=title, reason=reason, pending=pending)
