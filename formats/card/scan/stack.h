// Reads many pictures at once, a thread for each, and gives their cards in order.
#ifndef FORMATS_CARD_SCAN_STACK_H
#define FORMATS_CARD_SCAN_STACK_H

#include "formats/card/scan/sheet.h"

typedef struct Stack Stack;

// The paths and the options must outlast it.
Stack *stack_open(const StringList *paths, const ScanOptions *options, size_t threads, Diag *diag);
void stack_close(Stack *stack); // once all its pages have been taken

// Gives the next page, and its name, which the caller frees. A file that is no picture, or a page
// without a card, is reported and gives an empty Sheet. False at the end.
bool stack_next(Stack *stack, Sheet *sheet, char **name);

#endif
