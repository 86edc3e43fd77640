"""The communities and collections in Spanish, and some in Arabic. Model-translated."""

from solander.access.system import SYSTEM
from solander.content.tree import texts_of, update_node
from solander.site import current_site
from solander.store.records import TITLE_FIELD
from solander.store.tree import INTRODUCTION_FIELD, SUMMARY_FIELD

# English, Spanish and Arabic
_TEXTS = """
Faculty of Science and Engineering|Facultad de Ciencias e Ingeniería|كلية العلوم والهندسة
School of Marine and Environmental Science|Escuela de Ciencias Marinas y Ambientales
School of Engineering and Computing|Escuela de Ingeniería e Informática
Faculty of Arts and Humanities|Facultad de Artes y Humanidades|كلية الآداب والعلوم الإنسانية
Institute of Health and Society|Instituto de Salud y Sociedad|معهد الصحة والمجتمع
Graduate School and Research Office|Escuela de Doctorado y Oficina de Investigación
Marine Science Publications|Publicaciones de ciencias marinas
Coastal Observatory Data|Datos del Observatorio Costero
Engineering and Computing Publications|Publicaciones de ingeniería e informática
Software and Test Data|Programas y datos de ensayos
Humanities Publications|Publicaciones de humanidades|منشورات العلوم الإنسانية
Archives and Editions|Archivos y ediciones|المحفوظات والنصوص المحققة
Health and Society Publications|Publicaciones de salud y sociedad
Survey Data|Datos de encuestas
Theses|Tesis|الأطروحات
People|Personas
Projects and Funding|Proyectos y financiación
Organisations, Journals and Facilities|Organizaciones, revistas e instalaciones
Coasts, materials and machines, studied from the tide line to the clean room.|\
Costas, materiales y máquinas, desde la línea de marea hasta la sala blanca.|\
السواحل والمواد والآلات، من خط المد إلى الغرفة النظيفة.
The history, languages and music of a trading coast.|\
La historia, las lenguas y la música de una costa mercantil.|تاريخ ساحل تجاري ولغاته وموسيقاه.
Evidence for healthier homes, streets and clinics.|\
Evidencia para hogares, calles y clínicas más saludables.|أدلة من أجل منازل وشوارع وعيادات أكثر صحة.
Theses, and the people, projects and funding behind the research.|\
Las tesis, y las personas, los proyectos y los fondos que sostienen la investigación.
"""


def add() -> None:
    lines = (line.split("|") for line in _TEXTS.strip().splitlines())
    known = {english: dict(zip(("es", "ar"), others, strict=False)) for english, *others in lines}
    for node in current_site().tree.nodes.values():
        fields = (TITLE_FIELD, SUMMARY_FIELD, INTRODUCTION_FIELD)
        old = {field: texts_of(node.metadata, field) for field in fields}
        texts = {field: one | known.get(one.get("", ""), {}) for field, one in old.items()}
        if texts != old:
            update_node(SYSTEM, node.uuid, node.parent, texts, language="en")
