"""The native engine: bit-set domains, propagators that explain themselves, clause learning."""
