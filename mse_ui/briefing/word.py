"""The briefing's HTML as a Word document, with real headings, lists and tables."""

import base64
import io
import re

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.exceptions import UnexpectedEndOfFileError
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor
from docx.text.paragraph import Paragraph
from lxml import html

from mse_core import ProductError
from mse_ui.briefing.word_tables import TEXT_WIDTH, add_table, add_text
from mse_ui.views.styles import INK, MUTED, SEA

TALLEST = Inches(7.8)
WORD_FONT = "Calibri"
# By style: size in points, colour, and space before and after.
LOOKS = {
    "Normal": (10.5, INK, 0, 5),
    "Title": (20, SEA, 0, 6),
    "Subtitle": (13, MUTED, 0, 4),
    "Heading 1": (13, SEA, 10, 3),
    "Heading 2": (10.5, INK, 6, 1),
    "Heading 3": (9.5, INK, 8, 2),  # the numbered titles of tables and figures
    "Body Text 2": (9.5, INK, 0, 3),
    "List Bullet 2": (9.5, INK, 0, 2),
    "Caption": (8.5, MUTED, 0, 4),
    "Footer": (9, MUTED, 0, 0),
}
STYLES = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2", "li": "List Bullet", "p": "Normal"}
STYLES_BY_CLASS = {"question": "Subtitle", "guide": "Caption", "scope": "Caption", "note": "Quote"}
STYLES_BY_CLASS |= {"caption": "Heading 3", "small": "Body Text 2", "warned": "List Bullet 2"}


def word_document(markup: str) -> bytes:
    page = html.document_fromstring(markup, html.HTMLParser(huge_tree=True))
    document = _blank_document(page.findtext(".//title"))
    for element in page.body:
        _add(document, element)
    _embed(document, page.body.get("data-mse-settings"))
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _embed(document: Document, settings: str) -> None:
    """Word keeps a custom part as it is, even when the document is edited."""
    content = f'<settings data-mse-settings="{settings}"/>'.encode()
    part = Part(PackURI("/customXml/item9.xml"), "application/xml", content, document.part.package)
    document.part.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_XML)


def _blank_document(title: str) -> Document:
    document = docx.Document()
    properties, section = document.core_properties, document.sections[0]
    properties.title, properties.author, properties.comments = title, "MSE Explorer", ""
    section.left_margin = section.right_margin = Inches(1)
    section.top_margin = section.bottom_margin = Inches(0.8)
    for name, (size, colour, before, after) in LOOKS.items():
        style = document.styles[name]
        style.element.get_or_add_rPr().get_or_add_rFonts().attrib.clear()  # the theme's fonts
        style.font.name, style.font.size, style.font.italic = WORD_FONT, Pt(size), False
        style.font.color.rgb, style.font.bold = RGBColor.from_string(colour[1:]), "Head" in name
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = (
            Pt(before),
            Pt(after),
            1.0,
        )
    footer = section.footer.paragraphs[0]
    footer.text, footer.alignment = f"{title} · page ", WD_ALIGN_PARAGRAPH.CENTER
    footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return document


def _add(document: Document, element: html.HtmlElement) -> None:
    if element.tag in STYLES:
        style = STYLES_BY_CLASS.get(element.get("class", ""), STYLES[element.tag])
        paragraph = document.add_paragraph(style=style)
        paragraph.paragraph_format.keep_with_next = (
            element.get("class") in ("scope", "finding") or None
        )
        add_text(paragraph, element)
    elif element.tag == "table":
        add_table(document, list(element.iter("tr")))
    elif element.tag == "dl":
        add_table(document, list(zip(element.iter("dt"), element.iter("dd"), strict=True)))
    elif element.tag == "img":
        _add_picture(document.add_paragraph(), element)
    else:
        for child in element:
            _add(document, child)


def _add_picture(paragraph: Paragraph, element: html.HtmlElement) -> None:
    content = io.BytesIO(base64.b64decode(re.sub("^[^,]*,", "", element.get("src"))))
    try:
        picture = paragraph.add_run().add_picture(content, width=TEXT_WIDTH)
    except UnexpectedEndOfFileError:
        raise ProductError("A figure of the briefing arrived damaged. Try again.") from None
    if picture.height > TALLEST:
        picture.width, picture.height = picture.width * TALLEST // picture.height, TALLEST
    picture._inline.docPr.set("descr", element.get("alt"))
    paragraph.paragraph_format.keep_with_next = True
