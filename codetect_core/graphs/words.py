"""What the things in a database are called."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Words:
    graph: str
    graphs: str
    node: str
    nodes: str
    label: str
    edge: str

    def count(self, n: int) -> str:
        return f"{n:,} {self.graph if n == 1 else self.graphs}"


LEDGER_WORDS = Words("entry", "entries", "account", "accounts", "account type", "flow")
GRAPH_WORDS = Words("graph", "graphs", "node", "nodes", "label", "edge")
