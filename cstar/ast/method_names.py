"""The methods of a visitor that would never run, since their names fit no kind of node."""

from cstar.ast.base import Node


def misspelt_methods(visitor: type) -> list[str]:
    """The `visit_` methods that seem meant for a kind of node, and name none.

    `visit_BinOp` seems so by its capital, and `visit_binary` if there is no `visit_Binary`. Any
    other, such as `visit_all`, is taken for a helper.
    """
    kinds = _known_kinds()
    unvisited = {kind.lower() for kind in kinds if not hasattr(visitor, f"visit_{kind}")}
    suffixes = [name.removeprefix("visit_") for name in vars(visitor) if name.startswith("visit_")]
    meant_as_kinds = [one for one in suffixes if one[:1].isupper() or one in unvisited]
    return [f"visit_{one}" for one in meant_as_kinds if one not in kinds]


def _known_kinds() -> set[str]:
    """The kinds of all the classes of nodes so far, a stage's own included."""
    classes = Node.__subclasses__()
    for cls in classes:  # the list grows on the way
        classes += cls.__subclasses__()
    return {str(cls.__pydantic_fields__["kind"].default) for cls in classes}
