"""The methods of a visitor that would never run, since their names fit no kind of node."""

from cstar.ast.base import Node


def misspelt_methods(visitor: type) -> list[str]:
    """Methods such as `visit_BinOp` or `visit_binary`. One such as `visit_all` is a helper."""
    kinds = _known_kinds()
    unvisited = {kind.lower() for kind in kinds if not hasattr(visitor, f"visit_{kind}")}
    misspelt = []
    for name in vars(visitor):
        kind = name.removeprefix("visit_")
        if kind != name and kind not in kinds and (kind[:1].isupper() or kind in unvisited):
            misspelt.append(name)
    return misspelt


def _known_kinds() -> set[str]:
    """The kinds of all the classes of nodes so far, a stage's own included."""
    classes = Node.__subclasses__()
    for cls in classes:  # the list grows on the way
        classes += cls.__subclasses__()
    return {str(cls.__pydantic_fields__["kind"].default) for cls in classes}
