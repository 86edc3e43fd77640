"""Files of labels: gettext's, and DSpace's two kinds."""
