"""Tables, connections, the search index and the migration runner."""
