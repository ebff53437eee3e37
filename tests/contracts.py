"""A contract for import-linter: in every topic, the parts depend on each other in one direction.

    problem.py  >  the algorithms and their runs  >  scenes.py  >  the engines

`kind.py` stands apart. It is loaded at every start, and so names its algorithms by their addresses.
"""

from importlinter import Contract, ContractCheck, output

WAYS_TO_WRITE_A_RUN = {"algorithms.steps.loops", "algorithms.steps.worksheets"}
NOT_TOPICS = ("algorithms.problems.", "algorithms.steps.")


def has_role(module, role):
    package, _, name = module.rpartition(".")
    is_in_folder = package.endswith("." + role) and package.count(".") > 1
    return (name == role or name.endswith("_" + role) or is_in_folder) and not module.startswith(NOT_TOPICS)


class PartsOfATopic(Contract):
    def check(self, graph, verbose):
        faults = []
        for module in sorted(graph.modules):
            if module.startswith("algorithms."):
                for imported in sorted(graph.find_modules_directly_imported_by(module)):
                    if reason := self._objection(graph, module, imported):
                        faults.append(f"{module} -> {imported}: {reason}")
        return ContractCheck(kept=not faults, metadata={"faults": faults})

    def _objection(self, graph, module, imported):
        if has_role(imported, "problem") and not has_role(module, "problem"):
            return "only a problem.py imports a problem.py"
        writes_a_run = WAYS_TO_WRITE_A_RUN & {imported, *graph.find_modules_directly_imported_by(imported)}
        if writes_a_run and has_role(module, "scenes"):
            return "scenes import no module that writes a run"
        if writes_a_run and has_role(module, "kind"):
            return "a kind names its algorithms by their addresses"
        return None

    def render_broken_contract(self, check):
        for fault in check.metadata["faults"]:
            output.print_error(fault)
