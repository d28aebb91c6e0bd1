# Each lab target is a cargo alias too: `make check TASK=B1` is `cargo lab-check B1`.
.DEFAULT_GOAL := help
.PHONY: help run check hint watch submit update reset test ready patience

# The shell reads these from the environment, so any file name is safe.
export BOOK TASK FROM

# `make check B1` means TASK=B1. After any other command, such a word stops it before it starts.
COMMANDS := $(shell sed -n 's/^\([A-Za-z0-9_-][^ :]*\):.*/\1/p' Makefile)
WORDS := $(filter-out $(COMMANDS),$(MAKECMDGOALS))
ifneq ($(and $(WORDS),$(filter $(COMMANDS),$(MAKECMDGOALS))),)
ifeq ($(filter check hint watch reset,$(MAKECMDGOALS)),)
$(error "$(WORDS)" needs the name of its setting, as in NAME=$(lastword $(WORDS)); see `make help`)
endif
TASK := $(WORDS)
.PHONY: $(WORDS)
$(WORDS): ; @:
endif

# A setting that begins like one of ours is a slip, which make would pass over in silence.
SETTINGS := ADJUST ANYWAY BOOK COLUMN FROM GRADEBOOK SUBMISSION SUBMISSIONS TASK
STARTS := ADJ% BOO% COL% GRA% SUB% TAS% adj% boo% col% fro% gra% out sub% seed tas% OUTPUT
TYPED := $(foreach name,$(filter $(STARTS),$(.VARIABLES)),$(if $(filter command,$(origin $(name))),$(name)))
ifneq ($(filter-out $(SETTINGS),$(TYPED)),)
$(error there is no setting $(filter-out $(SETTINGS),$(TYPED)); see `make help`)
endif

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "  make %-13s%s\n", $$1, $$2 }'

run: ready ## Encode data/book.txt (or BOOK=file), decode it, compare, print the ratio
	@cargo lab-run $(if $(value BOOK),-- "$$BOOK")

check: ready ## Score this tree, or only TASK=B1, TASK=B or TASK=style
	@$(CHECK)

hint: ready ## Show the next hint for TASK=B1, or for the first unfinished task
	@cargo lab-hint $(if $(TASK),"$$TASK")

watch: ready ## Do the lab on one screen, with a check after each save
	@cargo lab-watch $(if $(TASK),"$$TASK")

submit: ready ## Zip src/lab/ and answers.md into out/submission.zip
	@cargo lab-submit

update: ready ## In a starter, take a newer one and keep your work: FROM=starter.zip
	@cargo lab-update $(if $(ANYWAY),--anyway) -- $(if $(value FROM),"$$FROM",$(error name the new starter: make update FROM=starter.zip))

reset: ready ## In a starter, put the stub of TASK=B1 back, and keep a copy
	@cargo lab-reset "$$TASK"

test: ready ## Run the tests
	cargo test --workspace

ready:
	@[ -f .cargo/ready.sh ] || { printf '%s\n' >&2 \
	  "error: this copy of the lab lacks its hidden files: copy them too, as with" \
	  "cp -R path/to/starter/.{cargo,gitignore,ignore,vscode} ."; exit 1; }
	@sh .cargo/ready.sh

# Its released name.
patience: ready

CHECK = cargo lab-check $(if $(TASK),"$$TASK")
# BEGIN STAFF

.PHONY: starter grade autograder bench dist test-slow test-browser
export SUBMISSION SUBMISSIONS OUT SEED GRADEBOOK COLUMN ADJUST
STAFF = $(if $(value OUT),--out "$$OUT")
HANDBACK = $(if $(value GRADEBOOK),--gradebook="$$GRADEBOOK") $(if $(value COLUMN),--column="$$COLUMN") $(if $(value ADJUST),--adjust="$$ADJUST")

ifneq ($(value SUBMISSION),)
CHECK = cargo lab-score $(STAFF) $(if $(TASK),--task "$$TASK") -- "$$SUBMISSION"
endif

starter: ready ## Write the students' kit to OUT/starter/ and OUT/starter.zip (OUT=out)
	@cargo lab-starter $(STAFF)

grade: ready ## Grade SUBMISSIONS=download, with any GRADEBOOK=, COLUMN=, ADJUST=, TASK=
	@cargo lab-grade $(STAFF) $(HANDBACK) $(if $(TASK),--task "$$TASK") -- $(if $(value SUBMISSIONS),"$$SUBMISSIONS",$(error name the folder: make grade SUBMISSIONS=folder))

autograder: ready ## Write OUT/autograder.zip for Gradescope
	@cargo lab-autograder $(STAFF)

bench: ready ## Measure; ONLY=text, memory, gzip, check, clone or class
	@cargo lab-bench $(ONLY) $(if $(value BOOK),--book "$$BOOK")

dist: ready ## Write a zip of the programs, man pages and completions to OUT
	@cargo lab-dist $(STAFF)

test-slow: ## Run the slow tests: every wrong solution, a starter, a term
	cargo test --workspace -- --ignored slow

test-browser: ## Drive the pages in Chromium; needs Node 20
	npm --prefix tests/browser install --no-audit --no-fund
	npm --prefix tests/browser test
# END STAFF
