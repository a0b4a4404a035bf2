"""Who may come in: accounts and their sessions on the pages, and tokens for programs."""
