/* Writes the man page and the shell completions from the command table, when they are installed. */
#ifndef TOOLS_DESCRIBE_DESCRIBE_H
#define TOOLS_DESCRIBE_DESCRIBE_H

#include "base/buffer.h"

void describe_man(Buffer *out);
void describe_bash(Buffer *out);
void describe_zsh(Buffer *out);
void describe_fish(Buffer *out);

#endif
