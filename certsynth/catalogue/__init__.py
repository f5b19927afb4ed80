"""The paper's circuit identities as certificates, with refutations of those that it prints wrongly."""
