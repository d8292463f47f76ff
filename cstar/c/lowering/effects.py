"""What running some code may do, which decides what can be moved past it."""

from cstar.c.lowering.nodes import Temporary
from cstar.c.semantics.bindings import Bindings
from cstar.c.syntax import queries, tree


class Effect:
    """What some code may do. Memory is all that a call could reach: all but private variables."""

    __slots__ = ("assigns", "calls", "reads_memory", "writes_memory")

    def __init__(self) -> None:
        self.calls = 0  # how many calls it holds
        self.assigns = False  # whether it assigns anything, even a private variable
        self.reads_memory = False
        self.writes_memory = False

    def add(self, other: "Effect") -> None:
        """Take in what some more code does."""
        self.calls += other.calls
        self.assigns |= other.assigns
        self.reads_memory |= other.reads_memory
        self.writes_memory |= other.writes_memory

    @property
    def changes_anything(self) -> bool:
        """Whether it matters how many times the code runs."""
        return self.calls > 0 or self.assigns

    @property
    def changes_memory(self) -> bool:
        """Whether a read of memory may give another value after the code."""
        return self.calls > 0 or self.writes_memory


class Effects:
    """Works out that of each node on demand, and only once."""

    def __init__(self, names: Bindings) -> None:
        self._names = names
        self._known: dict[tree.Node, Effect] = {}

    def of(self, node: tree.Node) -> Effect:
        """The effect of an expression or of a statement."""
        if node in self._known:
            return self._known[node]
        effect = self._known[node] = Effect()
        if isinstance(node, tree.SizeOf):
            return effect
        for child in node.children():
            effect.add(self.of(child))
        if isinstance(node, tree.Call):
            effect.calls += 1
        elif isinstance(node, tree.Assignment | tree.Step):
            effect.assigns = True
            effect.writes_memory |= self.is_in_memory(queries.changed_by(node))
        effect.reads_memory |= self.is_in_memory(node)
        return effect

    def is_in_memory(self, node: tree.Node) -> bool:
        """Whether an expression is a place that a call or a pointer may reach."""
        if isinstance(node, Temporary):
            return False
        if not isinstance(node, tree.Name):
            return isinstance(node, tree.Index | tree.Member) or queries.is_prefix(node, "*")
        binding = self._names.binding_of(node)
        if binding is None:
            return True
        is_variable = binding.kind == "variable" and binding.type.kind != "array"
        return is_variable and not binding.is_private
