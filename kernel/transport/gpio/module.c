// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The segcom-gpio module: the scan thread writes every edge, to the controller's
 * registers or through gpiolib. The probe measures how long a write and a wake-up
 * take. It may run on a busy, booting host, so the scan goes on measuring, and a
 * later plan uses that.
 */

#include <linux/cpufreq.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched.h>
#include <linux/seq_file.h>
#include <linux/sort.h>

#include "compat.h"
#include "drm/transport.h"
#include "transport/gpio/bitbang.h"
#include "transport/gpio/of/controllers.h"

/* Enough writes for a clock that ticks in microseconds. */
#define BATCH		256
#define BANK_BATCH	4096
#define BATCHES		3
#define MAX_WRITE_PS	2000000000
#define WAKE_SAMPLES	16
#define NAP_NS		50000
/* More than this at the probe is put down to the load of the moment. */
#define MAX_PROBED_WAKE_NS	100000
/* In the slack after a frame, now and then. */
#define SCAN_BATCH_PARTS	8
#define SCAN_BATCH_FRAMES	16

static bool registers = true;
module_param(registers, bool, 0644);
MODULE_PARM_DESC(registers, "Write the registers of known GPIO controllers, and not through gpiolib");

struct segcom_gpio {
	struct segcom_transport transport;
	struct gpio_desc *pin[SEGCOM_BITBANG_PINS];
	struct segcom_gpio_source source[SEGCOM_GPIO_PINS];
	bool can_sleep;
	struct segcom_bitbang_host host;
	struct segcom_bitbang bb, next;
	u32 sleepless;		/* lines in a row that left no time to sleep */
	u32 frames;
	u32 clock_pin;		/* low between frames */
	u32 write_ps;		/* on that pin, the least so far */
	u32 planned_write_ps;	/* what that was for @host's times */
	u32 woken_ns;		/* the median of how late the scan wakes; 0 if it never has */
};

static struct segcom_gpio *to_segcom_gpio(struct segcom_transport *transport)
{
	return container_of(transport, struct segcom_gpio, transport);
}

static void segcom_gpio_write(struct segcom_bitbang_host *host, u32 pin, bool level)
{
	struct segcom_gpio *gpio = container_of(host, struct segcom_gpio, host);

	if (gpio->can_sleep)
		gpiod_set_value_cansleep(gpio->pin[pin], level);
	else
		gpiod_set_value(gpio->pin[pin], level);
}

static void sleep_until(u64 ns)
{
	ktime_t until = ns_to_ktime(ns);

	set_current_state(TASK_IDLE);
	schedule_hrtimeout_range(&until, 0, HRTIMER_MODE_ABS);
}

static void note_waking(struct segcom_gpio *gpio, u64 late_ns)
{
	u32 median_ns = gpio->woken_ns ?: gpio->host.times.wake_ns, step_ns = median_ns / 64 + 1;

	WRITE_ONCE(gpio->woken_ns, late_ns > median_ns || median_ns <= step_ns ?
				   median_ns + step_ns : median_ns - step_ns);
}

/* Sleeps through most of the slack, which is everyone else's share of the core, then spins. */
static u64 segcom_gpio_wait(struct segcom_bitbang_host *host, u64 ns)
{
	struct segcom_gpio *gpio = container_of(host, struct segcom_gpio, host);
	u64 now_ns = ktime_get_ns();

	if (ns > now_ns + host->times.wake_ns) {
		gpio->sleepless = 0;
		sleep_until(ns - host->times.wake_ns);
		note_waking(gpio, ktime_get_ns() - (ns - host->times.wake_ns));
	} else if (++gpio->sleepless > 2) {
		/* The CPU has become slower than it was measured. The scan gives way. */
		sleep_until(now_ns + gpio->bb.plan.line_ns / 100 * (100 - host->times.share));
	}

	while ((now_ns = ktime_get_ns()) < ns)
		cpu_relax();

	return now_ns;
}

static void segcom_gpio_atomic(struct segcom_bitbang_host *host, bool begin)
{
	if (container_of(host, struct segcom_gpio, host)->can_sleep)
		return;
	if (begin)
		local_irq_disable();
	else
		local_irq_enable();
}

static u32 each_ps(u64 start_ns, u32 count)
{
	return clamp_t(u64, div_u64((ktime_get_ns() - start_ns) * SEGCOM_BITBANG_PS_PER_NS, count),
		       2, MAX_WRITE_PS);
}

/* Writing a low pin low costs what any write does, and the panel sees nothing. */
static u32 time_writes(struct segcom_gpio *gpio, u32 pin, u32 parts)
{
	u32 count = (gpio->host.banks.count ? BANK_BATCH : BATCH) / parts;
	u64 start_ns = ktime_get_ns();

	segcom_bitbang_repeat(&gpio->host, pin, false, count);

	return each_ps(start_ns, count);
}

static u32 scaled(u32 ps, u32 by, u32 of)
{
	return div_u64((u64)ps * by, of) + 1;
}

/* Brings @times up to what the scan has measured, where that is clearly something else. */
static void update_times(struct segcom_gpio *gpio, struct segcom_bitbang_times *times, u32 write_ps)
{
	u32 wake_ns = 3 * READ_ONCE(gpio->woken_ns) / 2;

	if (wake_ns && (wake_ns < times->wake_ns / 2 || wake_ns > 2 * times->wake_ns))
		times->wake_ns = wake_ns;
	if (write_ps < gpio->planned_write_ps / 4 * 3) {
		times->typical_ps = scaled(times->typical_ps, write_ps, gpio->planned_write_ps);
		times->clock_ps = scaled(times->clock_ps, write_ps, gpio->planned_write_ps);
		times->fastest_ps = min(times->fastest_ps, write_ps - write_ps / 4);
	}
}

static int segcom_gpio_plan(struct segcom_transport *transport, u32 refresh_hz,
			    struct segcom_plan *plan, struct segcom_error *err)
{
	struct segcom_gpio *gpio = to_segcom_gpio(transport);
	struct segcom_bitbang_host *host = &gpio->host;
	u32 typical_ps = host->times.typical_ps;
	int ret;

	update_times(gpio, &host->times, gpio->write_ps);
	if (host->times.typical_ps != typical_ps)
		gpio->planned_write_ps = gpio->write_ps;
	ret = segcom_bitbang_plan(&gpio->next, &transport->panel, refresh_hz, host, &host->times,
				  err);
	*plan = gpio->next.plan;

	return ret;
}

static bool segcom_gpio_plan_is_stale(struct segcom_transport *transport, u32 refresh_hz)
{
	struct segcom_gpio *gpio = to_segcom_gpio(transport);
	struct segcom_bitbang_times times = gpio->host.times;
	u64 frame_ns = gpio->bb.plan.frame_ns;
	struct segcom_error err;

	update_times(gpio, &times, READ_ONCE(gpio->write_ps));

	return !segcom_bitbang_plan(&gpio->next, &transport->panel, refresh_hz, &gpio->host,
				    &times, &err) &&
	       abs((s64)(gpio->next.plan.frame_ns - frame_ns)) > frame_ns / 16;
}

static u32 write_ns(const struct segcom_gpio *gpio)
{
	return DIV_ROUND_UP(gpio->host.times.typical_ps, SEGCOM_BITBANG_PS_PER_NS);
}

static void segcom_gpio_apply_plan(struct segcom_transport *transport)
{
	struct segcom_gpio *gpio = to_segcom_gpio(transport);

	gpio->next.late_lines = gpio->bb.late_lines;
	gpio->next.inverted_lines = gpio->bb.inverted_lines;
	gpio->bb = gpio->next;
	if (gpio->bb.fr_late)
		dev_warn_once(transport->dev,
			      "a write takes %u ns, so FR follows LP later than the chips' tDF allows\n",
			      write_ns(gpio));
}

static int segcom_gpio_send(struct segcom_transport *transport, struct segcom_frame *frame,
			    const struct segcom_control *control)
{
	struct segcom_gpio *gpio = to_segcom_gpio(transport);

	segcom_bitbang_frame(&gpio->bb, frame, control);
	if (!(++gpio->frames % SCAN_BATCH_FRAMES) && !gpio->can_sleep)
		WRITE_ONCE(gpio->write_ps,
			   min(gpio->write_ps,
			       time_writes(gpio, gpio->clock_pin, SCAN_BATCH_PARTS)));

	return 0;
}

static int segcom_gpio_park(struct segcom_transport *transport, const struct segcom_control *last)
{
	segcom_bitbang_park(&to_segcom_gpio(transport)->bb);

	return 0;
}

static void segcom_gpio_close_gates(struct segcom_transport *transport)
{
	struct segcom_gpio *gpio = to_segcom_gpio(transport);
	u32 pin = segcom_gpio_config(&transport->panel)->close_gates_pin;

	if (pin && !gpio->can_sleep)
		gpiod_set_value(gpio->pin[pin], 1);
}

static void segcom_gpio_show(struct segcom_transport *transport, struct seq_file *seq)
{
	const struct segcom_gpio *gpio = to_segcom_gpio(transport);

	seq_printf(seq, "late_lines: %u\n", READ_ONCE(gpio->bb.late_lines));
	seq_printf(seq, "inverted_lines: %u\n", READ_ONCE(gpio->bb.inverted_lines));
	seq_printf(seq, "line_ns: %u\n", gpio->bb.plan.line_ns);
	seq_printf(seq, "banks: %u\n", gpio->host.banks.count);
	seq_printf(seq, "write_ns: %u\n", write_ns(gpio));
	seq_printf(seq, "wake_ns: %u\n", gpio->host.times.wake_ns);
}

static const struct segcom_transport_ops segcom_gpio_ops = {
	.plan = segcom_gpio_plan,
	.apply_plan = segcom_gpio_apply_plan,
	.plan_is_stale = segcom_gpio_plan_is_stale,
	.send = segcom_gpio_send,
	.park = segcom_gpio_park,
	.close_gates = segcom_gpio_close_gates,
	.show = segcom_gpio_show,
};

static int compare_u32(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

/* The median, since this thread, unlike the scan's, may have to queue for the CPU. */
static u32 time_waking(void)
{
	u32 late_ns[WAKE_SAMPLES];

	for (u32 i = 0; i < WAKE_SAMPLES; i++) {
		u64 due_ns = ktime_get_ns() + NAP_NS;

		sleep_until(due_ns);
		late_ns[i] = clamp_t(s64, ktime_get_ns() - due_ns, 0, 100 * NSEC_PER_MSEC);
	}
	sort(late_ns, WAKE_SAMPLES, sizeof(late_ns[0]), compare_u32, NULL);

	return late_ns[WAKE_SAMPLES / 2];
}

/* The least of a few tries, each with interrupts off. */
static u32 time_best(struct segcom_gpio *gpio, u32 pin, bool clocks)
{
	u32 ps = U32_MAX;

	for (u32 batch = 0; batch < BATCHES; batch++) {
		u64 start_ns;

		segcom_gpio_atomic(&gpio->host, true);
		start_ns = ktime_get_ns();
		if (clocks)
			segcom_bitbang_try_clocks(&gpio->host, pin, BATCH);
		ps = min(ps, clocks ? each_ps(start_ns, BATCH) : time_writes(gpio, pin, 1));
		segcom_gpio_atomic(&gpio->host, false);
		cond_resched();
	}

	return ps;
}

static void measure(struct segcom_gpio *gpio)
{
	struct segcom_bitbang_times *times = &gpio->host.times;
	u32 cpu = raw_smp_processor_id();
	u32 khz = cpufreq_quick_get(cpu), max_khz = cpufreq_get_hw_max_freq(cpu);
	u32 fastest = U32_MAX, slowest = 0;

	gpio->clock_pin = gpio->pin[SEGCOM_BITBANG_CK] ? SEGCOM_BITBANG_CK : SEGCOM_BITBANG_XCK;
	for (u32 pin = 0; pin < SEGCOM_BITBANG_PINS; pin++) {
		u32 ps;

		if (!gpio->pin[pin])
			continue;
		ps = time_best(gpio, pin, false);
		if (pin == gpio->clock_pin)
			gpio->write_ps = ps;
		fastest = min(fastest, ps);
		slowest = max(slowest, ps);
	}
	gpio->planned_write_ps = gpio->write_ps;

	/* The chips' limits must hold at the CPU's top speed too. A quarter is margin, each way. */
	if (khz && khz < max_khz)
		fastest = scaled(fastest, khz, max_khz);
	times->fastest_ps = max(fastest - DIV_ROUND_UP(fastest, 4), 1U);
	times->typical_ps = scaled(slowest, 5, 4);
	if (gpio->host.banks.count)
		times->clock_ps = scaled(time_best(gpio, gpio->clock_pin, true), 5, 4);
	times->wake_ns = 3 * min_t(u32, time_waking(), MAX_PROBED_WAKE_NS) / 2;
	times->share = num_online_cpus() > 1 ? SEGCOM_BITBANG_SHARE_SMP :
					       SEGCOM_BITBANG_SHARE_ONE_CORE;
}

static int claim(struct segcom_gpio *gpio, u32 pin, const char *name, u32 index)
{
	struct device *dev = gpio->transport.dev;
	struct gpio_desc *desc = devm_gpiod_get_index(dev, name, index, GPIOD_OUT_LOW);

	if (IS_ERR(desc))
		return dev_err_probe(dev, PTR_ERR(desc), "%s-gpios: cannot get entry %u\n", name,
				     index);
	gpio->pin[pin] = desc;
	gpio->source[pin] = (struct segcom_gpio_source){ name, index };
	gpio->can_sleep |= gpiod_cansleep(desc) > 0;

	return 0;
}

static int claim_all(struct segcom_gpio *gpio)
{
	const struct segcom_gpio_config *config = segcom_gpio_config(&gpio->transport.panel);
	int ret = 0;

	for (u32 i = 0; !ret && i < config->control_count; i++)
		ret = claim(gpio, config->controls[i].pin, config->controls[i].name, 0);
	for (u32 line = 0; !ret && line < config->data_count; line++)
		ret = claim(gpio, line, "data", line);

	return ret;
}

static int segcom_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct segcom_wiring *wiring;
	struct segcom_gpio *gpio;
	void *memory;
	int ret;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;
	gpio->transport.ops = &segcom_gpio_ops;
	gpio->transport.dev = dev;
	gpio->transport.connector_type = DRM_MODE_CONNECTOR_DPI;
	gpio->transport.lines_sent = &gpio->bb.lines;
	gpio->transport.late_ns = &gpio->host.late.worst_ns;
	gpio->host.write = segcom_gpio_write;
	gpio->host.wait = segcom_gpio_wait;
	gpio->host.atomic = segcom_gpio_atomic;

	ret = segcom_describe(&gpio->transport, &segcom_gpio_type) ?: claim_all(gpio);
	if (ret)
		return ret;

	wiring = &gpio->transport.panel.wiring;
	memory = devm_kmalloc(dev, segcom_late_lines_size(wiring), GFP_KERNEL);
	if (!memory)
		return -ENOMEM;
	segcom_late_lines_init(&gpio->host.late, wiring, memory);

	gpio->host.banks.bus_pins = segcom_gpio_config(&gpio->transport.panel)->bus_pins;
	if (registers)
		segcom_gpio_find_banks(dev, &gpio->host.banks, gpio->source, false);
	measure(gpio);
	if (gpio->host.banks.count)
		segcom_gpio_find_banks(dev, &gpio->host.banks, gpio->source, true);

	return segcom_probe(&gpio->transport);
}

static void segcom_gpio_shutdown(struct platform_device *pdev)
{
	segcom_shutdown(&pdev->dev);
}

static const struct of_device_id segcom_gpio_of_match[] = {
	{ .compatible = "segcom,segcom-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(of, segcom_gpio_of_match);

static struct platform_driver segcom_gpio_driver = {
	.driver = {
		.name = "segcom-gpio",
		.of_match_table = segcom_gpio_of_match,
		.dev_groups = segcom_groups,
		.pm = pm_sleep_ptr(&segcom_pm_ops),
	},
	.probe = segcom_gpio_probe,
	.remove = segcom_platform_remove,
	.shutdown = segcom_gpio_shutdown,
};
module_platform_driver(segcom_gpio_driver);

MODULE_DESCRIPTION("segcom panels on GPIOs");
MODULE_LICENSE("GPL");
