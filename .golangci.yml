version: "2"
run:
  build-tags: [tools]
linters:
  default: standard
  enable: [errorlint, revive, unconvert, unparam, nilerr, copyloopvar]
  settings:
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: error-return
        - name: error-strings
        - name: unreachable-code
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
