"""A script's commands as a mesh, for the native solver. Whatever is not understood is listed, never guessed."""
