# `links` says what a field's authorities name: entity types, @item, @account or @group.
entities:
  Publication: {label: Publication, plural: Publications, icon: publication}
  Product: {label: Dataset, plural: Datasets and software, icon: dataset}
  Person: {label: Person, plural: People, icon: person}
  Project: {label: Project, plural: Projects, icon: project}
  Funding: {label: Funding, plural: Funding, icon: funding}
  OrgUnit: {label: Organisation, plural: Organisations, icon: organisation}
  Journal: {label: Journal, plural: Journals, icon: journal}
  Event: {label: Event, plural: Events, icon: event}
  Equipment: {label: Equipment, plural: Equipment, icon: equipment}
  Patent: {label: Patent, plural: Patents, icon: patent}
fields:
  bitstream.hide: {}
  cris.legacyId: {}
  cris.policy.eperson: {label: Shared with, links: ['@account']}
  cris.policy.group: {label: Shared with group, links: ['@group']}
  crisequipment.ownerou: {label: Run by, links: [OrgUnit]}
  crisequipment.ownerrp: {label: Contact, links: [Person]}
  crisevent.organizerou: {label: Organiser, links: [OrgUnit]}
  crisevent.organizerpj: {label: Organising project, links: [Project]}
  crisevent.partnerou: {label: Partner, links: [OrgUnit]}
  crisevent.partnerpj: {label: Partner project, links: [Project]}
  crisevent.sponsorou: {label: Sponsor, links: [OrgUnit]}
  crisevent.sponsorpj: {label: Sponsoring project, links: [Project]}
  crisfund.award.uri: {}
  crisfund.award.url: {}
  crisfund.coinvestigators: {label: Co-investigator, links: [Person]}
  crisfund.investigators: {label: Investigator, links: [Person]}
  crisfund.leadcoorganizations: {label: Co-lead organisation, links: [OrgUnit]}
  crisfund.leadorganizations: {label: Lead organisation, links: [OrgUnit]}
  crisou.boards: {label: Board, links: [Person]}
  crisou.director: {label: Director, links: [Person]}
  crispatent.kind: {}
  crispj.coinvestigators: {label: Investigator, links: [Person]}
  crispj.coordinator: {label: Coordinator, links: [OrgUnit]}
  crispj.funder: {label: Funder, links: [OrgUnit]}
  crispj.investigator: {label: Principal investigator, links: [Person]}
  crispj.openaireid: {}
  crispj.organization: {label: Organisation, links: [OrgUnit]}
  crispj.partnerou: {label: Partner, links: [OrgUnit]}
  crisrp.country: {}
  crisrp.education: {label: Institution, links: [OrgUnit]}
  crisrp.education.end: {}
  crisrp.education.role: {}
  crisrp.education.start: {}
  crisrp.name: {}
  crisrp.name.alternative: {}
  crisrp.name.translated: {}
  crisrp.name.variant: {}
  crisrp.qualification: {}
  crisrp.qualification.end: {}
  crisrp.qualification.role: {}
  crisrp.qualification.start: {}
  crisrp.site.title: {}
  crisrp.workgroup: {label: Working group, links: [OrgUnit]}
  datacite.available: {}
  datacite.rights: {}
  datacite.subject.fos: {}
  dc.acronym: {}
  dc.contributor: {}
  dc.contributor.advisor: {label: Supervisor, links: [Person]}
  dc.contributor.applicant: {}
  dc.contributor.author: {label: Author, links: [Person]}
  dc.contributor.editor: {label: Editor, links: [Person]}
  dc.contributor.illustrator: {}
  dc.contributor.other: {label: Contributor}
  dc.coverage.doi: {}
  dc.coverage.isbn: {}
  dc.coverage.publication: {}
  dc.coverage.spatial: {}
  dc.coverage.temporal: {}
  dc.creator: {label: Creator, links: [Person]}
  dc.date: {}
  dc.date.accessioned: {label: Accessioned}
  dc.date.available: {label: Available}
  dc.date.copyright: {}
  dc.date.created: {}
  dc.date.filled: {}
  dc.date.issued: {label: Date, widget: date}
  dc.date.submitted: {}
  dc.date.updated: {}
  dc.description: {label: Notes, widget: textarea}
  dc.description.abstract: {label: Abstract, widget: textarea}
  dc.description.endpage: {}
  dc.description.issue: {}
  dc.description.provenance: {label: Provenance, widget: textarea}
  dc.description.sponsorship: {label: Sponsor, links: [OrgUnit]}
  dc.description.startpage: {}
  dc.description.statementofresponsibility: {}
  dc.description.tableofcontents: {label: Contents, widget: textarea}
  dc.description.uri: {}
  dc.description.version: {}
  dc.description.volume: {}
  dc.format: {}
  dc.format.extent: {}
  dc.format.medium: {}
  dc.format.mimetype: {}
  dc.identifier: {}
  dc.identifier.adsbibcode: {}
  dc.identifier.applicationnumber: {}
  dc.identifier.arxiv: {}
  dc.identifier.citation: {label: Citation}
  dc.identifier.doi: {label: DOI}
  dc.identifier.govdoc: {}
  dc.identifier.isbn: {}
  dc.identifier.isi: {}
  dc.identifier.ismn: {}
  dc.identifier.issn: {}
  dc.identifier.openalex: {}
  dc.identifier.other: {}
  dc.identifier.patentno: {}
  dc.identifier.patentnumber: {}
  dc.identifier.pmid: {}
  dc.identifier.scopus: {}
  dc.identifier.sici: {}
  dc.identifier.slug: {}
  dc.identifier.uri: {label: Web address}
  dc.language: {}
  dc.language.iso: {label: Language}
  dc.language.rfc3066: {}
  dc.provenance: {}
  dc.publisher: {label: Publisher}
  dc.relation: {}
  dc.relation.conference: {label: Conference, links: [Event]}
  dc.relation.doi: {}
  dc.relation.equipment: {label: Equipment, links: [Equipment]}
  dc.relation.funding: {label: Funding, links: [Funding]}
  dc.relation.grantno: {}
  dc.relation.haspart: {}
  dc.relation.hasversion: {}
  dc.relation.isbasedon: {}
  dc.relation.isbn: {}
  dc.relation.isformatof: {}
  dc.relation.ispartof: {}
  dc.relation.ispartofseries: {}
  dc.relation.isreferencedby: {}
  dc.relation.isreplacedby: {label: Replaced by, links: ['@item']}
  dc.relation.issn: {}
  dc.relation.isversionof: {}
  dc.relation.journal: {label: Journal, links: [Journal]}
  dc.relation.orgunit: {label: Organisation, links: [OrgUnit]}
  dc.relation.patent: {label: Patent, links: [Patent]}
  dc.relation.product: {label: Dataset, links: [Product]}
  dc.relation.project: {label: Project, links: [Project]}
  dc.relation.publication: {label: Publication, links: [Publication]}
  dc.relation.references: {}
  dc.relation.replaces: {label: Replaces, links: ['@item']}
  dc.relation.requires: {}
  dc.relation.uri: {}
  dc.rights: {label: Licence}
  dc.rights.holder: {}
  dc.rights.license: {}
  dc.rights.uri: {label: Licence address}
  dc.source: {}
  dc.source.uri: {}
  dc.subject: {label: Keyword}
  dc.subject.classification: {}
  dc.subject.ddc: {}
  dc.subject.ipc: {}
  dc.subject.lcc: {}
  dc.subject.lcsh: {}
  dc.subject.mesh: {}
  dc.subject.other: {}
  dc.title: {label: Title}
  dc.title.alternative: {label: Other title}
  dc.type: {label: Type}
  dcterms.abstract: {}
  dcterms.dateAccepted: {}
  dcterms.rightsHolder: {label: Holder, links: [OrgUnit, Person]}
  dspace.entity.type: {label: Kind of item}
  dspace.iiif.enabled: {label: Show the image viewer}
  dspace.networklab.enabled: {label: Show the co-authors}
  dspace.object.owner: {label: Owner, links: ['@account']}
  dspace.orcid.authenticated: {}
  iiif.label: {}
  miur.person.cf: {}
  oaire.awardNumber: {}
  oaire.awardTitle: {}
  oaire.awardURI: {}
  oaire.citation.conferenceDate: {}
  oaire.citation.conferencePlace: {}
  oaire.citation.edition: {}
  oaire.citation.endPage: {}
  oaire.citation.issue: {}
  oaire.citation.startPage: {}
  oaire.citation.title: {}
  oaire.citation.volume: {}
  oaire.fundingStream: {}
  oaire.version: {}
  oairecerif.acronym: {}
  oairecerif.affiliation.endDate: {}
  oairecerif.affiliation.orgunit: {}
  oairecerif.affiliation.role: {}
  oairecerif.affiliation.startDate: {}
  oairecerif.amount: {}
  oairecerif.amount.currency: {}
  oairecerif.author.affiliation: {label: Affiliation, links: [OrgUnit]}
  oairecerif.citation.number: {}
  oairecerif.editor.affiliation: {label: Affiliation, links: [OrgUnit]}
  oairecerif.event.country: {}
  oairecerif.event.endDate: {}
  oairecerif.event.place: {}
  oairecerif.event.startDate: {}
  oairecerif.funder: {label: Funder, links: [OrgUnit]}
  oairecerif.funding.endDate: {}
  oairecerif.funding.identifier: {}
  oairecerif.funding.startDate: {}
  oairecerif.fundingParent: {label: Programme, links: [Funding]}
  oairecerif.fundingProgram: {}
  oairecerif.identifier.url: {}
  oairecerif.internalid: {}
  oairecerif.oamandate: {}
  oairecerif.oamandate.url: {}
  oairecerif.person.affiliation: {label: Organisation, links: [OrgUnit]}
  oairecerif.person.gender: {}
  oairecerif.project.endDate: {}
  oairecerif.project.startDate: {}
  oairecerif.project.status: {}
  organization.address.addressCountry: {}
  organization.address.addressLocality: {}
  organization.alternateName: {}
  organization.endDate: {}
  organization.foundingDate: {}
  organization.identifier: {}
  organization.identifier.crossrefid: {}
  organization.identifier.isni: {}
  organization.identifier.lei: {}
  organization.identifier.rin: {}
  organization.identifier.ror: {}
  organization.legalName: {}
  organization.parentOrganization: {label: Part of, links: [OrgUnit]}
  organization.url: {}
  person.affiliation.name: {label: Affiliation, links: [OrgUnit]}
  person.birthDate: {label: Date of birth, widget: date}
  person.email: {label: Email}
  person.familyName: {}
  person.givenName: {}
  person.identifier: {}
  person.identifier.ciencia-id: {}
  person.identifier.facebook-id: {}
  person.identifier.gsid: {}
  person.identifier.isni: {}
  person.identifier.linkedin-id: {}
  person.identifier.orcid: {}
  person.identifier.research-gate-id: {}
  person.identifier.rid: {}
  person.identifier.scopus-author-id: {}
  person.identifier.twitter-id: {}
  person.jobTitle: {}
  person.knowsLanguage: {}
  person.telephone: {}
  thesis.degree.grantor: {}
  thesis.degree.name: {}
