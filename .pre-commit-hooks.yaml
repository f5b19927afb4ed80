- id: certsynth-verify
  name: verify certsynth certificates
  description: Run both checkers on each certificate.
  entry: certsynth verify --quiet
  language: python
  files: \.cert\.json$

- id: certsynth-check
  name: check circuit identities
  description: Decide each identity in the identity files exactly.
  entry: certsynth check --quiet
  language: python
  files: \.ids$
