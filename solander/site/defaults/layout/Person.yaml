tabs:
  - name: heading
    label: Heading
    leading: true
    rows:
      - cells:
          - {boxes: [heading]}
  - name: details
    label: Profile
    rows:
      - cells:
          - {boxes: [biography, career, files], style: col-lg-8}
          - {boxes: [namecard, private], style: col-lg-4}
  - name: publications
    label: Publications
    rows:
      - cells:
          - {boxes: [researchoutputs]}
  - name: projects
    label: Projects
    rows:
      - cells:
          - {boxes: [projects]}
  - name: supervised
    label: Supervised theses
    rows:
      - cells:
          - {boxes: [supervised]}
  - name: network
    label: Co-authors
    rows:
      - cells:
          - {boxes: [network]}
  - name: indicators
    label: Metrics
    rows:
      - cells:
          - {boxes: [metrics]}
boxes:
  - name: heading
    container: false
    rows:
      - cells:
          - style: col-auto
            fields:
              - {rendering: thumbnail, files: {field: dc.type, value: personal picture}}
          - fields:
              - {metadata: dc.title, rendering: heading}
              - {metadata: person.jobTitle, value_style: lead, values_inline: true}
              - {metadata: person.affiliation.name, rendering: crisref}
  - name: biography
    label: About
    rows:
      - cells:
          - fields:
              - {metadata: dc.description.abstract, rendering: longtext, value_style: prose}
              - {metadata: dc.subject, label: Research interests, rendering: tag, label_as_heading: true}
  - name: career
    label: Career
    rows:
      - cells:
          - fields:
              - metadata: oairecerif.person.affiliation
                label: Positions
                rendering: table
                label_as_heading: true
                members:
                  - {metadata: oairecerif.affiliation.role, label: Role}
                  - {metadata: oairecerif.person.affiliation, label: Organisation, rendering: crisref}
                  - {metadata: oairecerif.affiliation.startDate, label: From, rendering: date}
                  - {metadata: oairecerif.affiliation.endDate, label: Until, rendering: date}
              - metadata: crisrp.education
                label: Education
                rendering: table
                label_as_heading: true
                members:
                  - {metadata: crisrp.education.role, label: Degree}
                  - {metadata: crisrp.education, label: Institution, rendering: crisref}
                  - {metadata: crisrp.education.start, label: From, rendering: date}
                  - {metadata: crisrp.education.end, label: Until, rendering: date}
              - metadata: crisrp.qualification
                label: Qualifications
                rendering: table
                label_as_heading: true
                members:
                  - {metadata: crisrp.qualification, label: Qualification}
                  - {metadata: crisrp.qualification.start, label: From, rendering: date}
                  - {metadata: crisrp.qualification.end, label: Until, rendering: date}
  - name: namecard
    label: Details
    rows:
      - cells:
          - fields:
              - {metadata: crisrp.name.variant, label: Also published as}
              - {metadata: person.identifier.orcid, label: ORCID, rendering: orcid}
              - {metadata: person.identifier.scopus-author-id, label: Scopus, rendering: identifier.scopus}
              - {metadata: oairecerif.identifier.url, label: Web site, rendering: link}
              - {metadata: person.knowsLanguage, label: Languages, rendering: valuepair.common_iso_languages, values_inline: true}
  - name: private
    label: Personal details
    minor: true
    security: {level: owner-admin}
    rows:
      - cells:
          - fields:
              - {metadata: person.email, label: Email, rendering: link.email}
              - {metadata: person.birthDate, label: Date of birth, rendering: date}
  - name: files
    label: Files
    rows:
      - cells:
          - fields:
              - {rendering: advancedattachment, files: {field: dc.type, value: "!personal picture"}}
  - name: researchoutputs
    label: Publications
    type: RELATION
    container: false
  - name: projects
    label: Projects
    type: RELATION
    container: false
  - name: supervised
    label: Supervised theses
    type: RELATION
    container: false
  - name: network
    label: Co-authors
    type: NETWORKLAB
    container: false
  - name: metrics
    label: Metrics
    type: METRICS
    metrics: [scopus-author-h-index, scopus-author-citation-count, scopus-author-document-count, scopus-author-coauthor-count, view, google-scholar]
