BYGONE ?= bygone
MODELS := office.json ../office-repaired.json flat.json
REPORT := $(BYGONE) report $(MODELS) --width column -o generated

# bygone leaves unchanged files alone, so the second make runs LaTeX only if something changed.
all:
	$(REPORT)
	$(MAKE) paper.pdf

paper.pdf: paper.tex $(wildcard generated/*/*.tex generated/*/figures/*.tex)
		pdflatex -interaction=nonstopmode -halt-on-error paper
	bibtex paper
	pdflatex -interaction=nonstopmode -halt-on-error paper
	pdflatex -interaction=nonstopmode -halt-on-error paper

# Fails if a model has changed since its snapshot was accepted or its files were generated.
check:
	$(BYGONE) snapshot check $(MODELS)
	$(REPORT) --check

.PHONY: all check
