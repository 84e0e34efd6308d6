"""The reference solver. OpenSees keeps one model per process and may call exit(): use it from a worker."""
