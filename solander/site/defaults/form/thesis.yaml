label: Thesis
pages:
- heading: Describe
  blocks:
  - {input: thesis-type}
  - {input: title}
  - {input: other-titles}
  - {input: authors}
  - {input: abstract}
  - {input: keywords}
  - {input: research-fields}
  - {input: language}
- heading: Degree
  blocks:
  - kind: row
    blocks:
    - {input: degree}
    - {input: grantor}
  - {input: supervisors}
  - kind: row
    blocks:
    - {input: date-submitted}
    - {input: date-accepted}
  - kind: row
    blocks:
    - {input: date-issued}
    - {input: page-count}
  - {input: sponsors}
rules:
- {condition: not has("dcterms.dateAccepted") or value("dcterms.dateAccepted") >= value("dc.date.submitted")
    or value("dcterms.dateAccepted") in value("dc.date.submitted"), message: A thesis cannot be accepted
    before it is submitted., input: date-accepted}
