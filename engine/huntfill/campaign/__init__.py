"""Many runs: which to do next, where to do them, and how to keep them."""
