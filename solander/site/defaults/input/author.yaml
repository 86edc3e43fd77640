metadata: dc.contributor.author
widget: link
label: Author
hint: Family name first, as in Okafor, Amara.
