label: Standard
steps: [type, questions, describe, upload, access, creative-commons, verify, licence, complete]
