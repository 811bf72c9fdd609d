# The launcher's manual page, from options.txt.
print_manual() {
    local name
    cat <<END
.TH HOTBAND 1 "" "$(version)"
.SH NAME
hotband \\- simulate hot electrons in semiconductor devices
.SH SYNOPSIS
.B hotband
.I COMMAND
.RI [ ARGUMENT ]...
.SH DESCRIPTION
Solves the Boltzmann and Poisson equations for the device in a case file.
A result folder is brought up to date by Make: only what is missing or out of date is computed,
and a run that was stopped carries on.
.PP
A LIST is numbers and ranges, FIRST:STEP:LAST or FIRST:xFACTOR:LAST, in one argument.
END
    for name in "${COMMANDS[@]}"; do
        printf '.SS hotband %s%s\n%s.\n' "$name" "${OPERANDS[$name]}" "${SUMMARY[$name]^}"
        describe_options "$name" '.TP\n.B %s\n%s\n' | sed 's/-/\\-/g'
    done
    cat <<'END'
.SS hotband \-\-rules
Print the path of the rules that give your own Makefile the targets run, bulk and paper.
.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
The cores that a run may use in all; with a launcher, the threads of each point.
.TP
.B HOTBAND_DATA
The folder of the shipped materials and cases.
.SH EXIT STATUS
0 for success, 1 for a failed run, 2 for bad usage or input, 128 plus the signal if stopped.
.SH SEE ALSO
END
    printf '.BR hotband\\-%s (1)\n' "${TOOLS[@]}"
}
