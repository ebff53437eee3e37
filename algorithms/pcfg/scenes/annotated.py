"""The labels of a transformed tree, taken apart into the treebank's category and what was added to it."""

from collections.abc import Sequence

from algorithms.engines.forest.rules import Tree
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.scenes.trees import Added, Piece

_PRIME = "′"
_MOST_ANCESTORS = 10


def annotated_labels(tree: Tree, origins: Origins) -> dict[int, list[Piece]]:
    """Return the pieces of each label that a transformation has made, for `Drawn.labels`."""
    labels: dict[int, list[Piece]] = {}
    if not origins:
        return labels
    ancestors: list[list[str]] = []
    for place, (rule, _, _, parent) in enumerate(tree.constituents()):
        above = ancestors[parent] if parent >= 0 else []
        origin = origins.get(rule.left, rule.left)
        ancestors.append(above if origin is None else [origin, *above[:_MOST_ANCESTORS]])
        if origin != rule.left:
            labels[place] = pieces_of(rule.left, origin, above)
    return labels


def pieces_of(label: str, origin: str | None, ancestors: Sequence[str]) -> list[Piece]:
    """Take a label apart. `ancestors` are the categories above it, from its parent upwards.

    >>> [(piece.text, piece.added and piece.added.name) for piece in pieces_of("NP/sg/VP", "NP", ["VP", "S"])]
    [('NP', None), ('/sg', 'FEATURE'), ('/VP', 'PARENT')]
    """
    if origin is None:
        return [Piece(label, Added.INSERTED)]
    if not label.startswith(origin):
        return [Piece(label)]
    addition = label.removeprefix(origin)
    if addition.startswith(":"):
        return [Piece(origin), Piece(addition, Added.HEAD)]
    features = addition
    for count in range(1, len(ancestors) + 1):
        parents = "".join(f"/{category}" for category in ancestors[:count])
        if addition.rstrip(_PRIME).endswith(parents):
            features = addition.rstrip(_PRIME).removesuffix(parents)
    pieces = [Piece(origin), Piece(features, Added.FEATURE), Piece(addition.removeprefix(features), Added.PARENT)]
    return [piece for piece in pieces if piece.text]
