# Random accesses to an H-460: the original's time, and the simulator's memory.
job=$ROOT/corpora/h400/random-access
hwrun --stats "$job/job.xml" 2>stats
report 'H-460, a random access on the original' \
    "$(calculate "$(sed -n 's/.* instructions, \([0-9.]*\) seconds.*/\1/p' stats) / 2" %.1f) ms" 'about 139'
sed 's/RDP /WRP /' "$job/program.ezy" >writer.ezy
report 'H-460, writing 2,000 scattered records' \
    "$(peak_megabytes hwrun --disk-out 1=image writer.ezy) MB, and $(($(wc -c <image) / 1000)) kB saved"
