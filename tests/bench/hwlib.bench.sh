# hwlib on a master of a usual size and of ten times that. Each program has 500 words.

for count in 100 1000; do
    awk -v count=$count 'BEGIN {
        for (i = 0; i < count; i++) {
            printf "%14sPROGRAM   P%d\n%14sSEGMENT   P%-10dMAIN\n", "", i, "", i
            printf "%8sGO    REP       499\n%14sNOP\n%14sEXIT\n%8sGO    BEGIN\n", "", "", "", ""
        }
    }' | hwlib new -o master.htap
    report "hwlib delete, $count programs: seconds" "$(seconds 'hwlib delete master.htap P1')"
    report "hwlib delete, $count programs: peak MB" "$(peak_megabytes hwlib delete master.htap P1)"
done
