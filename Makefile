# Each lab target is a cargo alias too: `make check TASK=B1` is `cargo lab-check B1`.
.DEFAULT_GOAL := help
.PHONY: help run check watch submit update reset test patience

# The shell reads these from the environment, so any file name is safe.
export BOOK TASK FROM

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' Makefile | awk -F'|' '{ printf "  make %-13s%s\n", $$1, $$2 }'

run: patience ## Encode data/book.txt (or BOOK=file), decode it, compare, print the ratio
	@cargo lab-run $(if $(value BOOK),-- "$$BOOK")

check: patience ## Score this tree, or only TASK=B1, TASK=B or TASK=style
	@$(CHECK)

watch: patience ## Check again after each save
	@cargo lab-watch $(if $(TASK),"$$TASK")

submit: patience ## Zip src/lab/ and answers.md into out/submission.zip
	@cargo lab-submit

update: patience ## In a starter, take a newer one and keep your work: FROM=starter.zip
	@cargo lab-update -- $(if $(value FROM),"$$FROM",$(error name the new starter: make update FROM=starter.zip))

reset: patience ## In a starter, put the stub of TASK=B1 back, and keep a copy
	@cargo lab-reset "$$TASK"

test: patience ## Run the tests
	cargo test --workspace

patience:
	@if [ -d out/unfinished-update ]; then cp -R out/unfinished-update/. . && rm -r out/unfinished-update && echo "An update was cut short, and has been undone. Run it again." >&2; fi
	@case "$${CARGO_TARGET_DIR:-$$PWD}" in /*:*) echo "error: cargo cannot build in $${CARGO_TARGET_DIR:-$$PWD}, since that path has a colon; rename the folder, or move the lab" >&2; exit 1;; esac
	@[ -d "$${CARGO_TARGET_DIR:-target}/debug" ] || echo "The first build may take a minute." >&2

CHECK = cargo lab-check $(if $(TASK),"$$TASK")
# BEGIN STAFF

.PHONY: starter grade autograder bench dist test-slow test-browser
export SUBMISSION SUBMISSIONS OUT SEED GRADEBOOK COLUMN ADJUST
STAFF = $(if $(value OUT),--out "$$OUT")
HANDBACK = $(if $(value GRADEBOOK),--gradebook="$$GRADEBOOK") $(if $(value COLUMN),--column="$$COLUMN") $(if $(value ADJUST),--adjust="$$ADJUST")

ifneq ($(value SUBMISSION),)
CHECK = cargo lab-score $(STAFF) $(if $(TASK),--task "$$TASK") -- "$$SUBMISSION"
endif

starter: patience ## Write the students' kit to OUT/starter/ and OUT/starter.zip (OUT=out)
	@cargo lab-starter $(STAFF)

grade: patience ## Grade SUBMISSIONS=download, with any GRADEBOOK=, COLUMN=, ADJUST=, TASK=
	@cargo lab-grade $(STAFF) $(HANDBACK) $(if $(TASK),--task "$$TASK") -- $(if $(value SUBMISSIONS),"$$SUBMISSIONS",$(error name the folder: make grade SUBMISSIONS=folder))

autograder: patience ## Write OUT/autograder.zip for Gradescope
	@cargo lab-autograder $(STAFF)

bench: patience ## Measure; ONLY=text, memory, gzip, check, clone or class
	@cargo lab-bench $(ONLY) $(if $(value BOOK),--book "$$BOOK")

dist: patience ## Write a zip of the programs, man pages and completions to OUT
	@cargo lab-dist $(STAFF)

test-slow: ## Run the slow tests: every wrong solution, the README, a term
	cargo test --workspace -- --ignored slow

test-browser: ## Drive the pages in Chromium; needs Node 20
	npm --prefix tests/browser install --no-audit --no-fund
	npm --prefix tests/browser test
# END STAFF
