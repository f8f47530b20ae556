"""What surrounds the workspaces: the menus, the header, the footer and the messages."""
