"""OpenDocument files, written by hand."""

import io
import zipfile
from collections.abc import Container

NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in dict(
        office="office", style="style", text="text", draw="drawing", presentation="presentation", svg="svg-compatible",
        script="script", manifest="manifest",
    ).items()
) + ' xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ooo="http://openoffice.org/2004/office"'


def open_document(kind: str, body: str, before: str = "", files: dict[str, str] | None = None) -> bytes:
    media_type = f"application/vnd.oasis.opendocument.{kind}"
    files = {
        "content.xml": f'<office:document-content {NAMESPACES} office:version="1.2">{before}<office:body>'
        f"<office:{kind}>{body}</office:{kind}></office:body></office:document-content>",
        **(files or {}),
    }
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" manifest:media-type="{own}"/>'
        for name, own in [("/", media_type), *((name, "text/xml") for name in files)]
    )
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr(zipfile.ZipInfo("mimetype"), media_type)
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
        manifest = f'<manifest:manifest {NAMESPACES} manifest:version="1.2">{entries}</manifest:manifest>'
        archive.writestr(zipfile.ZipInfo("META-INF/manifest.xml"), manifest)
    return out.getvalue()


def deck(*words: str, hidden: Container[str] = ()) -> bytes:
    """An OpenDocument presentation with a slide for each of the words."""
    style = (
        '<office:automatic-styles><style:style style:name="hidden" style:family="drawing-page">'
        '<style:drawing-page-properties presentation:visibility="hidden"/></style:style></office:automatic-styles>'
    )
    slides = "".join(
        f"""<draw:page {'draw:style-name="hidden"' * (word in hidden)}>"""
        '<draw:frame svg:x="2cm" svg:y="2cm" svg:width="12cm" svg:height="3cm">'
        f"<draw:text-box><text:p>{word}</text:p></draw:text-box></draw:frame></draw:page>"
        for word in words
    )
    page = (
        f'<office:document-styles {NAMESPACES} xmlns:fo="urn:oasis:names:tc:opendocument:xmlns:xsl-fo-compatible:1.0">'
        '<office:automatic-styles><style:page-layout style:name="wide">'
        '<style:page-layout-properties fo:page-width="28cm" fo:page-height="15.75cm"/></style:page-layout>'
        '</office:automatic-styles><office:master-styles><style:master-page style:name="Default" '
        'style:page-layout-name="wide"/></office:master-styles></office:document-styles>'
    )
    return open_document("presentation", slides, style, {"styles.xml": page})
