"""Writing dataset.yaml, and adding to its lists so that the user's own lines and comments stay."""

import json
from io import StringIO
from typing import Any

from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from calcobs.core.yaml_files import yaml_dialect


def _node(content: Any) -> Node:
    """A column's rule takes one line."""
    if isinstance(content, list):
        return SequenceNode("tag:yaml.org,2002:seq", list(map(_node, content)), flow_style=False)
    if isinstance(content, dict):
        pairs = [(_node(key), _node(value)) for key, value in content.items()]
        is_rule = bool(content.keys() & {"from", "column", "mean_of", "above"})
        return MappingNode("tag:yaml.org,2002:map", pairs, flow_style=is_rule)
    if isinstance(content, str):
        # Other programs would read the mark 007 as a number.
        return ScalarNode(
            "tag:yaml.org,2002:str", content, style="'" * content[:1].isdigit() or None
        )
    scalar: Node = yaml_dialect().compose(json.dumps(content))
    return scalar


def extended(text: str, additions: dict[str, Any]) -> str:
    """The YAML text with further keys, or with further items under the keys that it has.

    A key that holds a single item becomes a list. The work is done on the parser's nodes, in which
    each value is still as it was typed.
    """
    yaml = yaml_dialect(keep_comments=True)
    yaml.width = 4096
    root = yaml.compose(text) or _node({})
    places = {key.value: place for place, (key, _) in enumerate(root.value)}
    for key, new in _node(additions).value:
        if key.value not in places:
            root.value.append((key, new))
            continue
        key, old = root.value[places[key.value]]
        if isinstance(old, SequenceNode):
            old.value, old.flow_style, new = old.value + new.value, False, old
        elif old.value:
            new.value.insert(0, old)
        # A comment on the key's line belongs to the value that starts under it.
        if not old.value or (isinstance(old, MappingNode) and not old.flow_style):
            new.comment, old.comment = old.comment or key.comment, None
        root.value[places[key.value]] = key, new
    yaml.serialize(root, written := StringIO())
    return written.getvalue()
