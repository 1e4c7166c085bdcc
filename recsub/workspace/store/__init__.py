"""What a workspace keeps on disk: its settings, each merchant's folders and state, and locks."""
