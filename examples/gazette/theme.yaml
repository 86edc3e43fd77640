label: Gazette
description: A masthead, and one column without a sidebar. An XSLT stylesheet writes its pages.
