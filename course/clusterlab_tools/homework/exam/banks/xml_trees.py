"""Building an XML document from nested calls."""

from xml.etree.ElementTree import Element, indent, tostring


def node(tag: str, /, *content: Element | str, **attributes: str) -> Element:
    """Return an element that holds either one text or some other elements."""
    element = Element(tag, attributes)
    for each in content:
        if isinstance(each, str):
            element.text = each
        else:
            element.append(each)
    return element


def document(root: Element) -> bytes:
    """Return the file, in UTF-8."""
    indent(root, " ")
    return tostring(root, encoding="UTF-8", xml_declaration=True) + b"\n"
