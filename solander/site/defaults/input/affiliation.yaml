metadata: oairecerif.author.affiliation
widget: link
label: Affiliation
