#include "formats/card/scan/stack.h"

#include <pthread.h>

#include "formats/base/progress.h"

typedef struct {
    PictureFile *file; // NULL if it could not be read; its last page frees it
    int page;
    const ScanOptions *options;
    pthread_t thread;
    Sheet sheet;
} Task;

struct Stack {
    const StringList *paths;
    const ScanOptions *options;
    Diag *diag;
    size_t files_opened;
    PictureFile *file; // that has pages left to start
    int page;
    Task *tasks; // a ring
    size_t size, started, finished;
};

Stack *stack_open(const StringList *paths, const ScanOptions *options, size_t threads, Diag *diag) {
    pictures_begin();
    punch_code_named("029"); // its tables are made at the first call, which must not be a thread's
    Stack *stack = allocate(1, sizeof *stack);
    *stack =
        (Stack){paths, options, diag, .tasks = allocate(threads, sizeof(Task)), .size = threads};
    return stack;
}

static void *run_task(void *context) {
    Task *task = context;
    if (task->file) {
        task->sheet = sheet_read(task->file, task->page, task->options);
    }
    return NULL;
}

static bool start_task(Stack *stack) {
    if (!stack->file) {
        if (stack->files_opened == stack->paths->count) {
            return false;
        }
        const char *path = stack->paths->items[stack->files_opened++];
        stack->file = picture_file_read(input_open(path, stack->diag));
        stack->page = 0;
    }
    Task *task = &stack->tasks[stack->started++ % stack->size];
    *task = (Task){.file = stack->file, .page = stack->page++, .options = stack->options};
    if (stack->file && stack->page == stack->file->pages) {
        stack->file = NULL;
    }
    if (pthread_create(&task->thread, NULL, run_task, task) != 0) {
        memory_exhausted();
    }
    return true;
}

static char *name_of(const Task *task) {
    if (task->file && task->file->pages > 1) {
        return format_string("%s, page %d", task->file->name, task->page + 1);
    }
    return copy_string(task->file ? task->file->name : "");
}

bool stack_next(Stack *stack, Sheet *sheet, char **name) {
    while (stack->started < stack->finished + stack->size && start_task(stack)) {
    }
    if (stack->finished == stack->started) {
        return false;
    }
    Task *task = &stack->tasks[stack->finished++ % stack->size];
    pthread_join(task->thread, NULL);
    *sheet = task->sheet;
    *name = name_of(task);
    if (task->file && task->page + 1 == task->file->pages) {
        picture_file_free(task->file);
    }
    if (sheet->refusal) {
        diag_trouble(stack->diag, at_file(*name), "%s", sheet->refusal);
    }
    for (size_t i = 0; i < sheet->unread.count; i++) {
        diag_finding(stack->diag, at_file(*name),
                     "what lies %.0f pixels from the left and %.0f from the top may be another "
                     "card, and could not be read",
                     sheet->unread.items[i].x, sheet->unread.items[i].y);
    }
    progress_update(stack->diag, stack->finished, 0, "pictures");
    return true;
}

void stack_close(Stack *stack) {
    free(stack->tasks);
    free(stack);
}
