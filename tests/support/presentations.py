"""PowerPoint files, written by hand as PowerPoint writes them. Places are in pixels of a screen of 800x450."""

import io
import zipfile

from support.harness import WHITE

SCHEMAS = "http://schemas.openxmlformats.org"
RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
NAMESPACES = f'xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:p="{SCHEMAS}/presentationml/2006/main" xmlns:r="{RELATIONS}"'
PIXEL = 11430
SCREEN = ("--size", "800x450", "--toolbar", "off")


def solid(color):
    return '<a:solidFill><a:srgbClr val="{:02X}{:02X}{:02X}"/></a:solidFill>'.format(*color)


def outline(place):
    x, y, width, height = (PIXEL * side for side in place)
    return f'<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"/>'


def action(target, kind="hlinksldjump"):
    """`target` is a relationship's id: "slide2", or a key of the slide's `links`."""
    return f'<a:hlinkClick r:id="{target}" action="ppaction://{kind}"/>'


def jump(where):
    return action("", f"hlinkshowjump?jump={where}")


def paragraph(text, click="", font=""):
    face = f'<a:latin typeface="{font}"/>' if font else ""
    return f'<a:p><a:r><a:rPr sz="2400">{face}{click}</a:rPr><a:t>{text}</a:t></a:r></a:p>'


def box(number, place, color=WHITE, text="", click=""):
    body = text if text.startswith("<") else paragraph(text)
    return (
        f'<p:sp><p:nvSpPr><p:cNvPr id="{number}" name="Box">{click}</p:cNvPr><p:cNvSpPr/><p:nvPr/></p:nvSpPr>'
        f'<p:spPr>{outline(place)}{solid(color)}</p:spPr><p:txBody><a:bodyPr anchor="ctr"/>{body}</p:txBody></p:sp>'
    )


def group(number, shapes, click=""):
    return (
        f'<p:grpSp><p:nvGrpSpPr><p:cNvPr id="{number}" name="Group">{click}</p:cNvPr><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr>'
        f"<p:grpSpPr/>{shapes}</p:grpSp>"
    )


def picture(number, place, image, video=None, sound=None):
    """They are named by their keys in the deck's `media`."""
    played = f'<a:videoFile r:link="{video}"/>' if video else f'<a:audioFile r:link="{sound}"/>' if sound else ""
    return (
        f'<p:pic><p:nvPicPr><p:cNvPr id="{number}" name="Picture">{action("", "media") if played else ""}</p:cNvPr>'
        f'<p:cNvPicPr/><p:nvPr>{played}</p:nvPr></p:nvPicPr><p:blipFill><a:blip r:embed="{image}"/>'
        f"<a:stretch><a:fillRect/></a:stretch></p:blipFill><p:spPr>{outline(place)}</p:spPr></p:pic>"
    )


def effect(kind, shape, start="click", delay=0, fade=0, line=None):
    """`kind` is entr, exit, emph or mediacall, and `start` click, with or after."""
    part = "" if line is None else f'<p:txEl><p:pRg st="{line}" end="{line}"/></p:txEl>'

    def behaviour(duration, more=""):
        target = f'<p:tgtEl><p:spTgt spid="{shape}">{part}</p:spTgt></p:tgtEl>'
        return f'<p:cBhvr><p:cTn dur="{duration}" fill="hold"/>{target}{more}</p:cBhvr>'

    name = "<p:attrNameLst><p:attrName>style.visibility</p:attrName></p:attrNameLst>"
    work = f'<p:set>{behaviour(1, name)}<p:to><p:strVal val="{"hidden" if kind == "exit" else "visible"}"/></p:to></p:set>'
    if kind == "mediacall":
        work = f'<p:cmd type="call" cmd="playFrom(0.0)">{behaviour(1)}</p:cmd>'
    if fade:
        work += f'<p:animEffect transition="{"out" if kind == "exit" else "in"}" filter="fade">{behaviour(fade)}</p:animEffect>'
    own = f'presetID="{10 if fade else 1}" presetClass="{kind}" presetSubtype="0" fill="hold" nodeType="{start}Effect"'
    return start, node(node(work, delay, own), 0)


def node(children, delay, attributes='fill="hold"'):
    start = f'<p:stCondLst><p:cond delay="{delay}"/></p:stCondLst>'
    return f"<p:par><p:cTn {attributes}>{start}<p:childTnLst>{children}</p:childTnLst></p:cTn></p:par>"


def sequence(effects, trigger=None):
    clicks = []
    for start, markup in effects:
        if start == "click" or not clicks:
            clicks.append(["indefinite" if start == "click" and not trigger else 0, ""])
        clicks[-1][1] += markup
    start = f'<p:cond evt="onClick" delay="0"><p:tgtEl><p:spTgt spid="{trigger}"/></p:tgtEl></p:cond>'
    kind = (
        f'nodeType="interactiveSeq"><p:stCondLst>{start}</p:stCondLst>' if trigger else 'dur="indefinite" nodeType="mainSeq">'
    )
    groups = "".join(node(markup, delay) for delay, markup in clicks)
    return f'<p:seq concurrent="1" nextAc="seek"><p:cTn {kind}<p:childTnLst>{groups}</p:childTnLst></p:cTn></p:seq>'


def playing(shape, kind="video", loops=False, slides=1):
    repeats = 'repeatCount="indefinite"' * loops
    return (
        f'<p:{kind}><p:cMediaNode numSld="{slides}"><p:cTn {repeats}><p:stCondLst><p:cond delay="indefinite"/></p:stCondLst>'
        f'</p:cTn><p:tgtEl><p:spTgt spid="{shape}"/></p:tgtEl></p:cMediaNode></p:{kind}>'
    )


def shape_tree(shapes):
    return (
        f'<p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>{shapes}</p:spTree>'
    )


def slide(color, shapes="", seconds=None, timing="", transition="", hidden=False, on_click=True):
    advance = f' advTm="{round(1000 * seconds)}"' if seconds else ""
    root = '<p:tnLst><p:par><p:cTn dur="indefinite" restart="never" nodeType="tmRoot"><p:childTnLst>'
    return (
        f'<p:sld {NAMESPACES} show="{int(not hidden)}"><p:cSld><p:bg><p:bgPr>{solid(color)}</p:bgPr></p:bg>{shape_tree(shapes)}'
        f'</p:cSld><p:transition spd="slow" advClick="{int(on_click)}"{advance}>{transition}</p:transition>'
        + (f"<p:timing>{root}{timing}</p:childTnLst></p:cTn></p:par></p:tnLst></p:timing>" if timing else "")
        + "</p:sld>"
    )


def relationships(rows):
    """Each row is an id, a type and a target."""
    entries = "".join(
        f'<Relationship Id="{name}" Type="{RELATIONS}/{kind}" Target="{target}"'
        + (' TargetMode="External"/>' if kind == "hyperlink" else "/>")
        for name, kind, target in rows
    )
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{entries}</Relationships>'


def presentation(*slides, show="", media=(), links=(), on_master=""):
    """`media` are files by their names, and `links` addresses by their ids."""
    media, links = dict(media), dict(links)
    names = [f"slide{number}" for number in range(1, len(slides) + 1)]
    kinds = {"mp4": "video", "wav": "audio", "png": "image", "gif": "image"}
    parts = {"presentation": "presentation.main", "presProps": "presProps", "slideMasters/master": "slideMaster"}
    parts |= {"slideLayouts/blank": "slideLayout", **{f"slides/{name}": "slide" for name in names}}
    types = "".join(f'<Default Extension="{ending}" ContentType="{kind}/{ending}"/>' for ending, kind in kinds.items())
    types += '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    for part, kind in parts.items():
        own = f"application/vnd.openxmlformats-officedocument.presentationml.{kind}+xml"
        types += f'<Override PartName="/ppt/{part}.xml" ContentType="{own}"/>'
    order = "".join(f'<p:sldId id="{256 + index}" r:id="{name}"/>' for index, name in enumerate(names))
    layout = ("layout", "slideLayout", "../slideLayouts/blank.xml")
    files = {
        "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">{types}</Types>',
        "_rels/.rels": relationships([("main", "officeDocument", "ppt/presentation.xml")]),
        "ppt/presentation.xml": (
            f'<p:presentation {NAMESPACES}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="master"/></p:sldMasterIdLst>'
            f'<p:sldIdLst>{order}</p:sldIdLst><p:sldSz cx="{800 * PIXEL}" cy="{450 * PIXEL}"/></p:presentation>'
        ),
        "ppt/_rels/presentation.xml.rels": relationships(
            [("master", "slideMaster", "slideMasters/master.xml"), ("show", "presProps", "presProps.xml")]
            + [(name, "slide", f"slides/{name}.xml") for name in names]
        ),
        "ppt/presProps.xml": f"<p:presentationPr {NAMESPACES}>{show}</p:presentationPr>",
        "ppt/slideMasters/master.xml": (
            f"<p:sldMaster {NAMESPACES}><p:cSld>{shape_tree(on_master)}</p:cSld>"
            '<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="layout"/></p:sldLayoutIdLst></p:sldMaster>'
        ),
        "ppt/slideMasters/_rels/master.xml.rels": relationships([layout]),
        "ppt/slideLayouts/blank.xml": f'<p:sldLayout {NAMESPACES} type="blank"><p:cSld>{shape_tree("")}</p:cSld></p:sldLayout>',
        "ppt/slideLayouts/_rels/blank.xml.rels": relationships([("master", "slideMaster", "../slideMasters/master.xml")]),
        **{f"ppt/media/{name}": content for name, content in media.items()},
    }
    known = [(name, "slide", f"{name}.xml") for name in names] + [(name, "hyperlink", url) for name, url in links.items()]
    known += [(name, kinds[name[-3:]], f"../media/{name}") for name in media]
    for name, markup in zip(names, slides):
        files[f"ppt/slides/{name}.xml"] = markup
        files[f"ppt/slides/_rels/{name}.xml.rels"] = relationships([layout] + [row for row in known if f'"{row[0]}"' in markup])
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


KIOSK = '<p:showPr loop="1"><p:kiosk restart="300000"/></p:showPr>'
LOOPS = '<p:showPr loop="1"/>'
