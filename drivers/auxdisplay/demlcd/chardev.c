// SPDX-License-Identifier: GPL-2.0
/* /dev/lcd */

#include <linux/device.h>
#include <linux/fs.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uio.h>

#include "core.h"
#include "text/parser.h"

/* A write of up to this size is never interleaved with another, as on a pipe. */
#define WRITE_CHUNK	4096

#define TRANSCRIPT_MAX	(DEMLCD_DDRAM_CELLS * DEMLCD_UTF8_MAX + DEMLCD_MAX_ROWS)

static DEFINE_IDA(demlcd_numbers);

struct demlcd_transcript {
	size_t length;
	char text[TRANSCRIPT_MAX];
};

/**
 * struct demlcd_file - an open file
 * @lcd: its display
 * @parser: what its writes have left unfinished
 * @transcript: the glass as it was when reading began, so that short reads agree
 */
struct demlcd_file {
	struct demlcd *lcd;
	struct demlcd_parser parser;
	struct demlcd_transcript transcript;
};

static void demlcd_clear_greeting(struct demlcd *lcd)
{
	guard(mutex)(&lcd->lock);

	if (lcd->gone || !lcd->greeting_shown)
		return;

	lcd->greeting_shown = false;
	demlcd_screen_erase(&lcd->screen, DEMLCD_ERASE_ALL);

	/* If the bus is down, the first write will say so. */
	demlcd_update(lcd);
}

static int demlcd_open(struct inode *inode, struct file *file)
{
	struct demlcd *lcd = container_of(file->private_data, struct demlcd, misc);
	struct demlcd_file *client;

	client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);
	if (!client)
		return -ENOMEM;

	/* misc_deregister() waits for this call, so the display is still there. */
	kref_get(&lcd->kref);
	client->lcd = lcd;
	file->private_data = client;

	if (file->f_mode & FMODE_WRITE)
		demlcd_clear_greeting(lcd);

	return 0;
}

static int demlcd_release(struct inode *inode, struct file *file)
{
	struct demlcd_file *client = file->private_data;

	demlcd_put(client->lcd);
	kfree(client);

	return 0;
}

/* Only the end of a write is painted: nobody could read what comes before it. */
static int demlcd_write_chunk(struct demlcd_file *client, const u8 *chunk, size_t size, bool last)
{
	struct demlcd *lcd = client->lcd;

	guard(mutex)(&lcd->lock);

	if (lcd->gone)
		return -ENODEV;

	demlcd_parse(&client->parser, &lcd->screen, chunk, size);
	if (!last)
		return 0;

	demlcd_parse_pause(&client->parser, &lcd->screen);

	return demlcd_update(lcd);
}

static ssize_t demlcd_write(struct kiocb *iocb, struct iov_iter *from)
{
	size_t done = 0, capacity = min_t(size_t, iov_iter_count(from), WRITE_CHUNK);
	bool last = false;
	int ret = 0;
	u8 *chunk;

	chunk = kmalloc(capacity, GFP_KERNEL);
	if (!chunk)
		return -ENOMEM;

	while (!last && !ret) {
		size_t size = copy_from_iter(chunk, capacity, from);

		done += size;
		last = !iov_iter_count(from) || size < capacity || signal_pending(current);

		if (capacity && !done)
			ret = -EFAULT;
		else
			ret = demlcd_write_chunk(iocb->ki_filp->private_data, chunk, size, last);

		cond_resched();
	}

	kfree(chunk);

	return ret ?: (ssize_t)done;
}

static void demlcd_transcribe(const struct demlcd *lcd, struct demlcd_transcript *transcript)
{
	char *out = transcript->text;
	unsigned int x, y;

	for (y = 0; y < lcd->view.rows; y++) {
		for (x = 0; x < lcd->view.columns; x++) {
			u32 c = demlcd_view_cell(&lcd->view, x, y);

			if (c & DEMLCD_CELL_IS_CODE)
				c = demlcd_rom_character(lcd->mapper.rom, c);
			out += demlcd_unicode_to_utf8(c, out);
		}
		*out++ = '\n';
	}

	transcript->length = out - transcript->text;
}

static int demlcd_get_transcript(struct demlcd_file *client, bool renew,
				 struct demlcd_transcript *transcript)
{
	struct demlcd *lcd = client->lcd;

	guard(mutex)(&lcd->lock);

	if (lcd->gone)
		return -ENODEV;

	if (renew || !client->transcript.length)
		demlcd_transcribe(lcd, &client->transcript);
	*transcript = client->transcript;

	return 0;
}

static ssize_t demlcd_read(struct file *file, char __user *buf, size_t count, loff_t *position)
{
	struct demlcd_transcript transcript;

	/* The copy may wait for a page, which must not hold up the display. */
	return demlcd_get_transcript(file->private_data, !*position, &transcript) ?:
	       simple_read_from_buffer(buf, count, position, transcript.text, transcript.length);
}

static const struct file_operations demlcd_fops = {
	.owner = THIS_MODULE,
	.open = demlcd_open,
	.release = demlcd_release,
	.write_iter = demlcd_write,
	.read = demlcd_read,
	.llseek = no_seek_end_llseek,
};

static void demlcd_free_number(void *data)
{
	struct demlcd *lcd = data;

	ida_free(&demlcd_numbers, lcd->number);
}

static void demlcd_deregister(void *misc)
{
	misc_deregister(misc);
}

static int demlcd_register_numbered(struct demlcd *lcd)
{
	int ret;

	lcd->number = ida_alloc_min(&demlcd_numbers, 1, GFP_KERNEL);
	if (lcd->number < 0)
		return lcd->number;

	ret = devm_add_action_or_reset(lcd->dev, demlcd_free_number, lcd);
	if (ret)
		return ret;

	snprintf(lcd->name, sizeof(lcd->name), "lcd%d", lcd->number);
	lcd->misc.name = lcd->name;
	lcd->misc.minor = MISC_DYNAMIC_MINOR;

	return misc_register(&lcd->misc);
}

/* Become /dev/lcd, or /dev/lcd<n> if another display or charlcd has that name. */
int demlcd_chardev_register(struct demlcd *lcd)
{
	int ret;

	lcd->misc = (struct miscdevice) {
		.name = "lcd",
		.minor = LCD_MINOR,
		.fops = &demlcd_fops,
		.parent = lcd->dev,
		.groups = demlcd_groups,
	};

	ret = misc_register(&lcd->misc);
	if (ret == -EBUSY)
		ret = demlcd_register_numbered(lcd);

	return ret ?: devm_add_action_or_reset(lcd->dev, demlcd_deregister, &lcd->misc);
}
