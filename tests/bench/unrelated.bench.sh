# Lining up tapes of short records that have nothing in common, beside equal ones.

for records in 64000 640000; do
    tapegen --records $records --words 3 -o a$records
    tapegen --records $records --words 3 --seed 2 -o b$records
done
# The tapes differ, and tapemend refuses them once it has seen them through.
for run in 'tapecmp:1' 'tapemend:2'; do
    command=${run%:*} expected="|| ((\$? == ${run#*:}))"
    report "$command, unrelated tapes of 2.8 MB: time / equal tapes" \
        "$(time_ratio "{ $command a64000 b64000 $expected; }" "$command a64000 a64000")" 'at most 20'
    report "$command, unrelated tapes: time for 28 MB / time for 2.8 MB" \
        "$(ROUNDS=2 time_ratio "{ $command a640000 b640000 $expected; }" \
            "{ $command a64000 b64000 $expected; }")" 'about 10'
done
