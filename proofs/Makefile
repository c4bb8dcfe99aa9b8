# Checks the proofs and builds ../build/smtenergy-verified. docs/verified-checker.md says what they prove.

BUILD ?= ../build
OUT := $(BUILD)/proofs
PROGRAM := $(BUILD)/smtenergy-verified
SOURCES := $(wildcard *.v)
READERS := input.ml game_file.ml certificate_file.ml main.ml
# .ci/run reads this line.
PACKAGES := coq ocaml-nox ocaml-findlib libzarith-ocaml-dev libyojson-ocaml-dev

# No file needs a minute. Where there is no `timeout`, as on macOS, Coq runs without it.
COQC := cd $(OUT) && $(if $(shell command -v timeout),timeout 600) coqc -q -noglob -Q . Energy

# Whatever lets Coq accept a statement without a proof, or puts other code in place of what was proved.
FORBIDDEN := Admitted|admit|give_up|Admit|Axioms?|Parameters?|Conjectures?|Unset|bypass_check|Declare|Extract +(Inlined|Constant|Inductive)

.PHONY: all tools
.DELETE_ON_ERROR:

# The dependencies are worked out by a tool of Coq's, so the tools are looked for first.
all: tools
	@$(MAKE) --no-print-directory $(PROGRAM) FOUND=yes

tools:
	@{ command -v coqc && ocamlfind query zarith yojson; } > /dev/null 2>&1 || { \
		echo "The proofs need Coq 8.16, OCaml, Zarith and Yojson. On Debian:" >&2; \
		echo "  apt-get install $(PACKAGES)" >&2; exit 1; }

$(PROGRAM): $(OUT)/audited $(OUT)/Extract.vo $(addprefix program/,$(READERS))
	cp $(addprefix program/,$(READERS)) $(OUT)
	cd $(OUT) && ocamlfind ocamlopt -package zarith,yojson -w -a -c verified.mli verified.ml
	cd $(OUT) && ocamlfind ocamlopt -package zarith,yojson -w -40-42 -linkpkg verified.cmx $(READERS) -o program
	mv $(OUT)/program $@

# A failed audit leaves no program behind.
$(OUT)/audited: $(OUT)/scanned $(SOURCES:%.v=$(OUT)/%.vo) assumptions.txt
	@rm -f $(PROGRAM)
	@grep -v '^ ' $(OUT)/Assumptions.log | cut -d ' ' -f 1 | LC_ALL=C sort | diff assumptions.txt - || \
		{ echo "The theorems do not assume exactly what assumptions.txt lists." >&2; exit 1; }
	@touch $@

$(OUT)/scanned: $(SOURCES)
	@mkdir -p $(OUT) && rm -f $(PROGRAM)
	@! grep -n -w -E '$(FORBIDDEN)' $(SOURCES) || { echo "A proof is missing or a check is off." >&2; exit 1; }
	@touch $@

$(OUT)/%.vo: %.v | $(OUT)/scanned
	@echo coqc $<
	@$(COQC) -o $*.vo "$(CURDIR)/$<" > $*.log

$(OUT)/dependencies: $(SOURCES)
	@mkdir -p $(OUT)
	@coqdep -Q . Energy $(SOURCES) | sed -E 's#(\./)?([A-Za-z0-9]+\.vo)( |$$)#$$(OUT)/\2\3#g' > $@

ifdef FOUND
include $(OUT)/dependencies
endif
