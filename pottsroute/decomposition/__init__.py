"""Split-node decomposition."""

decompose = None
