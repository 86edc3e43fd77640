label: Article
pages:
- heading: Describe
  blocks:
  - {input: article-type}
  - {input: title}
  - {input: other-titles}
  - {input: authors}
  - {input: abstract}
  - {input: keywords}
  - {input: research-fields}
  - {input: language}
- heading: Journal
  blocks:
  - {input: journal}
  - kind: row
    blocks:
    - {input: volume}
    - {input: issue}
    - {input: first-page}
    - {input: last-page}
  - kind: row
    blocks:
    - {input: date-issued}
    - {input: publisher}
  - kind: row
    blocks:
    - {input: doi}
    - {input: issn}
  - kind: fieldset
    text: Context
    blocks:
    - {input: projects}
    - {input: sponsors}
rules:
- {condition: not number(value("oaire.citation.endPage")) or number(value("oaire.citation.endPage")) >=
    number(value("oaire.citation.startPage")), message: The last page cannot come before the first., input: last-page}
