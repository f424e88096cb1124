/* For libFuzzer, by scripts/fuzz: any bytes as a table, as runs.csv and as manifest.json. */
#include "harness/store/io/files.h"
#include "harness/store/manifest/replay.h"
#include "harness/store/rows/rows.h"

#include <stdlib.h>

static void read_table(vib_arena *arena)
{
    vib_csv_reader *csv = vib_csv_open(VIB_MANIFEST_FILE, NULL, arena, NULL);
    while (csv && vib_csv_next(csv, NULL) == VIB_READ_ROW) {
        for (int column = 0; column < vib_csv_column_count(csv); column++) {
            double real;
            int64_t count;
            (void)vib_csv_real(csv, column, &real, NULL);
            (void)vib_csv_count(csv, column, &count, NULL);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vib_arena *arena = vib_arena_create();
    vib_manifest manifest;
    vib_index index;
    vib_row row;
    if (!vib_write_file(VIB_MANIFEST_FILE, (const char *)data, size, arena, NULL)) {
        abort();
    }
    read_table(arena);
    vib_row_reader *rows = vib_rows_open(VIB_MANIFEST_FILE, arena, NULL);
    while (rows && vib_rows_next(rows, &row, NULL) == VIB_READ_ROW) {
        json_decref(vib_row_json(&row));
    }
    if (vib_manifest_read(&manifest, ".", arena, NULL) &&
        vib_index_create(&index, &manifest, arena, NULL) && index.run_count > 0) {
        const vib_run_key key = vib_index_key(&index, index.run_count - 1);
        (void)vib_index_shard(&index, key);
        (void)vib_replay_command(&manifest, key, arena);
    }
    vib_arena_destroy(arena);
    return 0;
}
