# %% [markdown]
# # 1. Fourier analysis
#
# While you say a vowel, your vocal folds open and close a hundred or two hundred times a second, and the air
# pressure traces nearly the same shape each time. Below we cut one such cycle, a hundredth of a second long,
# out of a spoken sentence. Played over and over, it makes a steady note.
#
# The shape looks nothing like a sine wave. Yet it is a sum of sine waves, and a handful of them give most of
# it. Which ones, and how much of each? And why should we want sine waves, of all things?

# %% slide="skip"
import matplotlib.pyplot as plt
import numpy as np
from scipy import fft, integrate, signal

from dsp_helpers import Slider, explore, listen, load_signal, plots, recording
from dsp_helpers.exercises import check, hint, solution
from dsp_helpers.interactive import INPUT, NOISE, OTHER, OUTPUT, SPEC, STYLE, THEORY
from dsp_helpers.levels import db, difference, power_db

plt.style.use(STYLE)

# %%
speech = recording("speech")
vowel = speech.samples[81_760:81_929]  # one cycle
vowel_f0 = speech.fs / len(vowel)
print(f"{len(vowel)} samples, {1000 / vowel_f0:.1f} ms, {vowel_f0:.1f} cycles per second")
listen({"In its sentence": speech.excerpt(4.4, 1.5), "Cycle repeated": np.tile(vowel, 140)}, speech.fs)

# %% slide="fragment"
fig, ax = plt.subplots(figsize=(9, 2.6))
ax.plot(np.arange(-169, 338) / 16, speech.samples[81_591:82_098], **INPUT)
ax.axvspan(0, 1000 / vowel_f0, **SPEC)
ax.set(xlabel="Time (ms)", ylabel="Amplitude")
plots.show(fig, "Three similar cycles of a spoken vowel. The shaded one is the cycle that we cut out.")

# %% [markdown]
# By the end of this chapter you will be able to take a signal apart into sinusoids, read the result in
# decibels, and use it to predict what a circuit does to that signal. You need calculus, and
# [Start here](00_start_here.ipynb) for the controls.
#
# Time is continuous throughout. The computer holds only **samples**, values at evenly spaced instants, here
# 16,000 a second (`speech.fs`). They serve to compute integrals, as sums of narrow rectangles.

# %% [markdown]
# ## A sinusoid is the shadow of a rotation
#
# A **sinusoid** $A \cos(2\pi f t + \varphi)$ has an **amplitude** $A$, a **frequency** $f$ in hertz (cycles
# per second), and a **phase** $\varphi$ in radians, which says where in its cycle it is at $t = 0$.
#
# Sines and cosines are clumsy to multiply, and exponentials are easy. Complex numbers connect the two. We write
# $j = \sqrt{-1}$ (in Python, `1j`), and draw $z = a + jb$ as an arrow to the point $(a, b)$, its **real** and
# **imaginary** parts. The arrow has a length or **magnitude** $|z|$, and an angle $\angle z$ from the real axis.
# To multiply two complex numbers, multiply their magnitudes and add their angles. The **conjugate**
# $z^* = a - jb$ is the mirror image in the real axis, and $z z^* = a^2 + b^2 = |z|^2$.

# %% [markdown]
# Now differentiate $z(\theta) = \cos\theta + j \sin\theta$. You get $z' = -\sin\theta + j\cos\theta = jz$,
# with $z(0) = 1$, and the solution of that equation is an exponential. This is **Euler's formula**:
#
# $$e^{j\theta} = \cos\theta + j \sin\theta.$$
#
# So the **complex exponential** $A e^{j(2\pi f t + \varphi)}$ is an arrow of length $A$ that starts at the
# angle $\varphi$ and turns anticlockwise $f$ times a second. We call the arrow a **phasor**. Its real part,
# its shadow on the horizontal axis, is our sinusoid. A **negative frequency** just means turning clockwise.

# %% [markdown]
# **Predict.** Below, a phasor of length 1 turns at 1 Hz, and a second one rides on its tip. Drag the time to
# watch them. If the second also has length 1, and turns at $-1$ Hz, what path does its tip draw?

# %%
@explore(
    now=Slider(0, 2, step=0.01, value=0.1, label="Time", unit="s"),
    A=Slider(0, 1, step=0.1, value=0.4, label="Second length"),
    f=Slider(-4, 4, value=4, label="Second rate", unit="Hz"),
    phase=Slider(-180, 180, step=15, value=0, label="Second phase", unit="°"),
    panels="ABB",
    presets={"One phasor": {"A": 0}, "Opposite": {"A": 1, "f": -1}, "Same rate": {"A": 1, "f": 1}},
)
def phasors(axes, now, A, f, phase):
    """Left: two phasors, tip to tail, and the path of their sum. Right: its real and imaginary parts."""
    t = np.append(np.linspace(0, 2, 301), now)  # the last entry is the present moment
    first = np.exp(2j * np.pi * t)
    z = first + A * np.exp(1j * (2 * np.pi * f * t + np.radians(phase)))
    axes[0].plot(z.real[:-1], z.imag[:-1], linewidth=1.2, **NOISE)
    axes[0].plot([0, first[-1].real], [0, first[-1].imag], linewidth=3, **INPUT)
    axes[0].plot([first[-1].real, z[-1].real], [first[-1].imag, z[-1].imag], "k-o", markevery=[1])
    axes[0].set(xlim=(-2.2, 2.2), ylim=(-2.2, 2.2), aspect="equal", xlabel="Real", ylabel="Imaginary")

    axes[1].plot(t[:-1], z.real[:-1], label="real part", **OUTPUT)
    axes[1].plot(t[:-1], z.imag[:-1], linewidth=1.2, label="imaginary part", **OTHER)
    axes[1].plot([now, now], [z[-1].real, z[-1].imag], "ko")
    axes[1].set(xlim=(0, 2), ylim=(-2.2, 2.2), xlabel="Time (s)", ylabel="Amplitude")
    plots.legend(axes[1])
    # In a format, ":.2f" gives two decimals, and ":z.2f" also turns -0.00 into 0.00.
    return {"Sum now": f"{z[-1]:z.2f}", "Largest imaginary part": f"{abs(z.imag).max():.2f}"}

# %% [markdown]
# Then give both the same rate. Can any phase make their sum something other than a sinusoid?
#
# <details><summary>Answer</summary>
#
# A straight line along the real axis, from $-2$ to 2. The two arrows are mirror images, so their imaginary
# parts cancel and leave $2\cos(2\pi t)$.
#
# At the same rate the arrows keep their angle and turn as one, so the sum is always a sinusoid of that
# frequency. The phase sets its amplitude, from 2 at 0° down to nothing at 180°.
#
# </details>

# %% [markdown]
# Adding and subtracting Euler's formula for $\theta$ and $-\theta$ gives what you have just seen:
#
# $$\cos\theta = \frac{e^{j\theta} + e^{-j\theta}}{2}, \qquad \sin\theta = \frac{e^{j\theta} - e^{-j\theta}}{2j}.$$
#
# A real sinusoid is therefore *two* phasors of half its amplitude, at $f$ and $-f$. With
# $c = \frac{A}{2} e^{j\varphi}$,
#
# $$A \cos(2\pi f t + \varphi) = c\, e^{j 2\pi f t} + c^* e^{-j 2\pi f t}.$$
#
# The one complex number $c$ holds both the amplitude, $2|c|$, and the phase, its angle $\angle c$.

# %% [markdown]
# ## The Fourier series is a least-squares fit
#
# Let $x(t)$ repeat every $T_0$ seconds. The phasors that repeat with it are those at whole multiples of the
# **fundamental frequency** $f_0 = 1/T_0$; the multiple $k f_0$ is **harmonic** number $k$. We try to fit
# $x$ with the first $K$ harmonics, giving each phasor a complex weight $w_k$:
#
# $$x_K(t) = \sum_{k=-K}^{K} w_k\, e^{j 2\pi k f_0 t}.$$
#
# Write $\langle \cdot \rangle$ for the average over one period. The average $\langle |x|^2 \rangle$ is the
# signal's **power**, and the best fit is the one whose error has the least power. One fact makes it easy to
# find. A phasor that makes whole turns averages to zero, so different harmonics are **orthogonal**:
#
# $$\left\langle e^{j 2\pi k f_0 t}\, e^{-j 2\pi m f_0 t} \right\rangle = \left\langle e^{j 2\pi (k - m) f_0 t} \right\rangle = 0 \text{ if } k \ne m, \text{ and } 1 \text{ if } k = m.$$

# %% [markdown]
# Multiply out $|x - x_K|^2 = (x - x_K)(x - x_K)^*$ and average. All products of different harmonics vanish.
# With the shorthand $c_k = \langle x(t)\, e^{-j 2\pi k f_0 t} \rangle$, and all sums from $-K$ to $K$,
# what is left is
#
# $$\langle |x - x_K|^2 \rangle = \langle |x|^2 \rangle + \sum_k \left( |w_k|^2 - w_k c_k^* - w_k^* c_k \right) = \langle |x|^2 \rangle - \sum_k |c_k|^2 + \sum_k |w_k - c_k|^2.$$
#
# The second step completes the square, by adding and subtracting $|c_k|^2$.

# %% [markdown]
# Only the last sum depends on our weights, and it is smallest when $w_k = c_k$. Notice that the best weight
# does not depend on $K$: more harmonics never make us revise the earlier ones. For any signal of finite power
# the error's power goes to zero as $K$ grows (a theorem that we take on trust), which gives the **Fourier
# series** and its **coefficients**:
#
# $$\boxed{\; x(t) = \sum_{k=-\infty}^{\infty} c_k\, e^{j 2\pi k f_0 t}, \qquad c_k = \frac{1}{T_0} \int_{-T_0/2}^{T_0/2} x(t)\, e^{-j 2\pi k f_0 t}\, dt \;}$$

# %% [markdown]
# The integral, which may run over any one period, turns the signal backwards at $k f_0$. Harmonic $k$ then
# stands still and survives the average, while the others go round and cancel.
#
# Setting the error to zero also gives **Parseval's theorem**: the powers of the harmonics add up to the power
# of the signal.
#
# $$\langle |x|^2 \rangle = \sum_{k=-\infty}^{\infty} |c_k|^2.$$
#
# For a real signal $c_{-k} = c_k^*$, so we need only $k \ge 0$. The mean is $c_0$, and every other pair of
# phasors makes one sinusoid, $2 |c_k| \cos(2\pi k f_0 t + \angle c_k)$, of power $2|c_k|^2$. Both directions
# fit in a few lines.

# %%
def coefficients(x, K):
    """c_0 to c_K, from evenly spaced samples of one period. K must be below len(x) / 2."""
    t = np.arange(len(x)) / len(x)  # time in periods, so that f0 = 1
    return np.array([np.mean(x * np.exp(-2j * np.pi * k * t)) for k in range(K + 1)])


def partial_sum(c, t):
    """The real signal that has the coefficients c, at the times t, in periods."""
    x = np.full(len(t), c[0].real)
    for k in range(1, len(c)):
        x += 2 * abs(c[k]) * np.cos(2 * np.pi * k * t + np.angle(c[k]))
    return x

# %% [markdown]
# We can test `coefficients` on the vowel in two ways. NumPy's general least-squares solver knows nothing of
# orthogonality, and should find the same weights. And SciPy's `fft.rfft` computes the same sums by a faster
# route, the subject of [chapter 7](07_fft.ipynb), but does not divide by the number of samples. The helper
# `difference` reports the largest gap between two arrays; "below 1e-12" means that only rounding separates
# them.

# %% slide="fragment"
vowel_t = np.arange(len(vowel)) / len(vowel)
vowel_c = coefficients(vowel, 40)
columns = np.exp(2j * np.pi * np.outer(vowel_t, np.arange(-40, 41)))  # one phasor in each
weights = np.linalg.lstsq(columns, vowel, rcond=None)[0]
print("Against least squares:", difference(vowel_c, weights[40:]))
print("Against SciPy:        ", difference(vowel_c, fft.rfft(vowel)[:41] / len(vowel)))

# %% [markdown]
# ## A square wave from sines
#
# Take the wave that is $+1$ for the first half of each period and $-1$ for the second. Its mean is $c_0 = 0$.
# With time measured in periods, and $e^{-j\pi k} = (-1)^k$,
#
# $$c_k = \int_0^{1/2} e^{-j 2\pi k t}\, dt - \int_{1/2}^{1} e^{-j 2\pi k t}\, dt = \frac{1 - (-1)^k}{j 2\pi k} - \frac{(-1)^k - 1}{j 2\pi k} = \frac{1 - (-1)^k}{j\pi k}.$$
#
# That is zero for even $k$, and $2/(j\pi k)$ for odd $k$: an amplitude of $4/(\pi k)$ and a phase of $-90°$,
# which turns a cosine into a sine. So
#
# $$x(t) = \frac{4}{\pi} \left( \sin 2\pi f_0 t + \frac{1}{3} \sin 2\pi\, 3 f_0 t + \frac{1}{5} \sin 2\pi\, 5 f_0 t + \cdots \right).$$

# %%
def square_wave(t):
    return np.sign(np.round(np.sin(2 * np.pi * t), 9))  # rounded, to be exactly 0 at the jumps


square_c = coefficients(square_wave(np.arange(20_000) / 20_000), 99)
print("k:                ", *(f"{k:6}" for k in range(1, 8)))
print("2 |c_k|:          ", *(f"{2 * abs(square_c[k]):.4f}" for k in range(1, 8)))
print("4 / (pi k), k odd:", *(f"{4 / (np.pi * k) * (k % 2):.4f}" for k in range(1, 8)))

# %% [markdown]
# **Predict.** With harmonics up to the fifth, the sum overshoots to 1.19. How high is its peak with harmonics
# up to the 49th: about 1.18, 1.02 or 1.002? The sound has a fundamental of 200 Hz.

# %%
@explore(
    K=Slider(1, 49, step=2, value=5, label="Highest harmonic K"),
    panels="AAB",
    presets={"A pure tone": {"K": 1}, "Two sines": {"K": 3}, "25 sines": {"K": 49}},
)
def square_from_sines(axes, K):
    """Left: a square wave and its partial sum, which ripples beside each jump. Right: the amplitudes of
    the harmonics in use, on the curve 4 / (pi k)."""
    c = square_c[: K + 1]
    t = np.linspace(-0.25, 0.75, 1001)
    fit = partial_sum(c, t)
    axes[0].plot(t, square_wave(t), label="square wave", **INPUT)
    axes[0].plot(t, fit, label="partial sum", **OUTPUT)
    axes[0].set(xlim=(-0.25, 0.75), ylim=(-1.4, 1.4), xlabel="Time (periods)", ylabel="Amplitude")
    plots.legend(axes[0])

    k = np.linspace(1, 50, 99)
    axes[1].plot(k, 4 / (np.pi * k), label=r"$4/(\pi k)$", **THEORY)
    plots.stem(axes[1], np.arange(1, K + 1, 2), 2 * abs(c[1::2]), markersize=4, **OUTPUT)
    axes[1].set(xlim=(-1, 50), ylim=(0, 1.4), xlabel="Harmonic k", ylabel="Amplitude")
    plots.legend(axes[1])
    sound = np.tile(partial_sum(c, np.arange(160) / 160), 200)
    return {
        "Peak": f"{fit.max():.3f}",
        "Power of the error": f"{1 - 2 * np.sum(abs(c) ** 2):.3f}",  # by Parseval; the wave's power is 1
        "Sound": listen({"Partial sum": sound}, 32_000, reference=1),
    }

# %% [markdown]
# Watch the power of the error as well. How can it go to zero while the peak behaves as it does?
#
# <details><summary>Answer</summary>
#
# The peak is still 1.179. The ripples move towards the jump and grow narrower, but not lower. The area under
# their square therefore shrinks, and the power of the error falls from 0.189 at $K = 1$ to 0.008 at
# $K = 49$. Least squares promised a small error on average, and nothing about the worst point.
#
# </details>

# %% [markdown]
# This stubborn overshoot is the **Gibbs phenomenon**, and we can calculate it. With $\theta = 2\pi f_0 t$,
# the slope of the sum is proportional to $\cos\theta + \cos 3\theta + \cdots + \cos K\theta$. Multiply that
# by $2\sin\theta$. Each term becomes
#
# $$2 \sin\theta \cos k\theta = \sin((k+1)\theta) - \sin((k-1)\theta),$$
#
# so neighbours cancel, and only $\sin((K+1)\theta)$ is left. The slope is thus first zero, and the sum at its
# peak, at $\theta = \pi/(K+1)$.

# %% [markdown]
# Put $u = k/(K+1)$, which rises in steps of $\Delta u = 2/(K+1)$. Then $4/(\pi k) = 2\, \Delta u/(\pi u)$,
# and as $K$ grows the peak's height turns into an integral:
#
# $$\sum_{k = 1, 3, \ldots, K} \frac{4}{\pi k} \sin\frac{\pi k}{K+1} \;\longrightarrow\; 2 \int_0^1 \frac{\sin \pi u}{\pi u}\, du = 1.179.$$
#
# The overshoot is 9 % of the jump from $-1$ to 1. The integrand will be with us for the whole course, so it
# has a name: $\mathrm{sinc}(u) = \sin(\pi u)/(\pi u)$. The **sinc** is 1 at $u = 0$ (its limit there), zero at
# every other integer, and dies away as $1/u$.

# %% slide="fragment"
for K in (1, 3, 9, 49, 99):
    print(f"K = {K:2}: peak {partial_sum(square_c[: K + 1], np.linspace(0, 0.25, 5001)).max():.3f}")
print(f"Limit:  peak {2 * integrate.quad(np.sinc, 0, 1)[0]:.3f}")

# %% [markdown]
# ## Decibels show the weak beside the strong
#
# A plot of how much a signal holds at each frequency is its **spectrum**. The harmonics of a real sound can
# differ by a factor of a thousand, and on an ordinary axis most would vanish. So we plot a logarithm. The
# ratio of two powers $P$ and $P_0$, in **decibels** (dB), is
#
# $$10 \log_{10} \frac{P}{P_0} = 20 \log_{10} \frac{A}{A_0},$$
#
# where the second form is for amplitudes, because power goes as amplitude squared. Decibels always compare;
# when we name no reference, it is 1. Factors that multiply become decibels that add: an amplitude ratio of
# $20 = 2 \times 10$ is $6 + 20 = 26$ dB. The helpers `db` (for amplitudes) and `power_db` are these formulas.

# %% slide="fragment"
for ratio in (10, 2, 1, 1 / np.sqrt(2), 0.1, 0.001):
    print(f"amplitude x {ratio:<6.3g} power x {ratio**2:<6.3g} {db(ratio):6.1f} dB")

# %% [markdown]
# **Predict.** Back to the vowel. Count the humps, large and small, in its one cycle. Which harmonic do you
# expect to be the strongest, and how many harmonics will it take to hold 95 % of the power?

# %%
@explore(
    K=Slider(1, 40, value=1, label="Highest harmonic K"),
    panels=2,
    presets={"Three": {"K": 3}, "Four": {"K": 4}, "Twenty": {"K": 20}, "Forty": {"K": 40}},
)
def vowel_from_sines(axes, K):
    """Left: one cycle of the vowel and its fit. Right: the fit's harmonics, in decibels."""
    fit = partial_sum(vowel_c[: K + 1], vowel_t)
    axes[0].plot(1000 * vowel_t / vowel_f0, vowel, linewidth=3, label="vowel", **INPUT)
    axes[0].plot(1000 * vowel_t / vowel_f0, fit, label="fit", **OUTPUT)
    axes[0].set(xlim=(0, 10.5), ylim=(-0.14, 0.19), xlabel="Time (ms)", ylabel="Amplitude")
    plots.legend(axes[0])

    k = np.arange(1, K + 1)
    plots.stem(axes[1], k * vowel_f0, db(2 * vowel_c[k]), bottom=-95, **OUTPUT)
    axes[1].set(xlim=(0, 3900), ylim=(-95, -15), xlabel="Frequency (Hz)", ylabel="Amplitude (dB)")
    clips = {"Fit": np.tile(fit, 100), "Vowel": np.tile(vowel, 100)}
    power = np.mean(vowel**2)
    kept = abs(vowel_c[0]) ** 2 + 2 * np.sum(abs(vowel_c[k]) ** 2)
    return {
        "Power kept": f"{100 * kept / power:.2f} %",
        "Error against signal": f"{power_db(np.mean((vowel - fit) ** 2) / power):.1f} dB",
        "Sound": listen(clips, speech.fs, reference=vowel),
    }

# %% [markdown]
# Go on to 20 and 40 harmonics, and compare the two players. Do the harmonics simply get weaker as they go up?
#
# <details><summary>Answer</summary>
#
# There are three large humps and a small one, and the strongest harmonic is the fourth, at 379 Hz. Three
# harmonics hold 54.5 % of the power and four hold 98 %. The fundamental sets the period, but need not be the
# largest term.
#
# The rest do not fall steadily: they rise again near 1200, 1800 and 3400 Hz. The throat and mouth strengthen
# some frequencies more than others, and such peaks are how we tell one vowel from another. On the left, the
# fits with 20 and 40 harmonics look the same. In decibels their errors are plainly different, $-38$ and $-47$.
#
# </details>

# %% [markdown]
# ## A signal that never repeats needs every frequency
#
# A click has no period. But we can repeat it every $T_0$ seconds, and then move the repeats away. Once the
# click fits within one period, its coefficients are $c_k = X(k f_0)/T_0$, where $X$ is the first integral
# below and does not depend on $T_0$. The series then reads
#
# $$x(t) = \sum_k X(k f_0)\, e^{j 2\pi k f_0 t}\, f_0,$$
#
# a sum of rectangles of width $f_0$. As $T_0$ grows, the harmonics crowd together and the sum becomes an
# integral. We have the **Fourier transform** and its inverse:
#
# $$\boxed{\; X(f) = \int_{-\infty}^{\infty} x(t)\, e^{-j 2\pi f t}\, dt, \qquad x(t) = \int_{-\infty}^{\infty} X(f)\, e^{j 2\pi f t}\, df \;}$$

# %% [markdown]
# The spectrum $X(f)$ is now a density: if $x$ is in volts, $X$ is in volts per hertz. For a real signal
# $X(-f) = X^*(f)$, as before. Books that use $\Omega = 2\pi f$, in radians per second, need a factor $1/(2\pi)$ in
# the inverse; in hertz there is none.

# %% [markdown]
# The example to know by heart is a rectangular pulse of height 1 and width $D$, centred on $t = 0$:
#
# $$X(f) = \int_{-D/2}^{D/2} e^{-j 2\pi f t}\, dt = \frac{e^{j\pi f D} - e^{-j\pi f D}}{j 2\pi f} = \frac{\sin \pi f D}{\pi f} = D\, \mathrm{sinc}(fD).$$
#
# At $f = 0$ this is the pulse's area, $D$. It is first zero at $f = 1/D$, where exactly one turn of the
# phasor fits into the pulse. The hump between $\pm 1/D$ is the **main lobe**, and we take $1/D$ as the pulse's
# **bandwidth**, the range of positive frequencies that it mainly occupies. For $D = 2$ s we expect
# $X(0) = 2$, $X(0.25) = 4/\pi = 1.273$ and $X(0.5) = 0$.

# %%
def transform(x, t, f):
    """X at the frequencies f, from the values x at the evenly spaced times t. Elsewhere x is zero."""
    dt = t[1] - t[0]
    return np.exp(-2j * np.pi * np.outer(f, t)) @ x * dt  # one sum for each frequency


def midpoints(width, count):
    """The centres of `count` equal slices of the time from -width/2 to width/2."""
    return width * ((np.arange(count) + 0.5) / count - 0.5)


f = np.array([0, 0.25, 0.5, 0.75])
print("Integral:  ", *(f"{X:z6.3f}" for X in transform(np.ones(1000), midpoints(2, 1000), f).real))
print("D sinc(fD):", *(f"{X:z6.3f}" for X in 2 * np.sinc(2 * f)))

# %% [markdown]
# ## A few rules save most of the integrals
#
# The transform is **linear**: that of $a\,x(t) + b\,y(t)$ is $a X(f) + b Y(f)$. To see what a delay of $t_0$
# seconds does, substitute $u = t - t_0$ (integrals without limits run over the whole axis):
#
# $$\int x(t - t_0)\, e^{-j 2\pi f t}\, dt = \int x(u)\, e^{-j 2\pi f (u + t_0)}\, du = e^{-j 2\pi f t_0} X(f).$$
#
# This is the **shift** rule. Each phasor is turned back by the angle that it covers in $t_0$, and keeps its
# length.

# %% [markdown]
# Its counterpart is the **modulation** rule: multiplying by a phasor moves the whole spectrum.
#
# $$\int x(t)\, e^{j 2\pi f_1 t}\, e^{-j 2\pi f t}\, dt = \int x(t)\, e^{-j 2\pi (f - f_1) t}\, dt = X(f - f_1).$$
#
# A cosine is two phasors, so $x(t) \cos(2\pi f_1 t)$ has the spectrum
# $\frac{1}{2} X(f - f_1) + \frac{1}{2} X(f + f_1)$. That is how a radio station moves speech up to its own
# **carrier** frequency $f_1$.

# %% [markdown]
# **Predict.** The pulse below has height $1/D$, so that its area is always 1 and its spectrum is
# $\mathrm{sinc}(fD)$. At $D = 1$ ms the first zero is at 1 kHz. Where is it at 0.25 ms? And what does a delay
# do to the magnitude $|X(f)|$?

# %%
@explore(
    D=Slider(0.2, 2, step=0.05, value=1, label="Width D", unit="ms"),
    delay=Slider(0, 1, step=0.05, value=0, label="Delay", unit="ms"),
    f1=Slider(0, 4, step=0.25, value=0, label="Carrier", unit="kHz"),
    panels="ABB",
    presets={"Short": {"D": 0.25}, "Delayed": {"delay": 1}, "On a carrier": {"D": 2, "f1": 3}},
)
def pulse_and_spectrum(axes, D, delay, f1):
    """Left: a pulse of area 1, which may be put on a carrier and delayed. Right: the magnitude and the
    real part of its transform, with the magnitude that the rules predict."""
    u = midpoints(D, 100)  # in ms, so that frequencies are in kHz
    t, x = u + delay, np.cos(2 * np.pi * f1 * u) / D
    axes[0].plot([-2, t[0], *t, t[-1], 3], [0, 0, *x, 0, 0], **INPUT)
    axes[0].set(xlim=(-1.2, 2.2), ylim=(-4.3, 5.3), xlabel="Time (ms)", ylabel="Amplitude (1/ms)")

    f = np.linspace(-6, 6, 241)
    X = transform(x, t, f)
    predicted = (np.sinc((f - f1) * D) + np.sinc((f + f1) * D)) / 2
    axes[1].plot(f, X.real, linewidth=1, label="real part", **OTHER)
    axes[1].plot(f, abs(X), linewidth=3, label="magnitude", **OUTPUT)
    axes[1].plot(f, abs(predicted), label="predicted", **THEORY)
    axes[1].set(xlim=(-6, 6), ylim=(-1.05, 1.1), xlabel="Frequency (kHz)", ylabel="X(f)")
    plots.legend(axes[1])
    height = abs(transform(x, t, [f1])[0])
    return {"Bandwidth 1/D": f"{1 / D:.2f} kHz", "|X| at the carrier": f"{height:.2f}"}

# %% [markdown]
# Then put a 2 ms pulse on a 3 kHz carrier. Where does the main lobe go, and how high is it?
#
# <details><summary>Answer</summary>
#
# At 4 kHz: a quarter of the width takes four times the bandwidth, which is why fast data links need wide
# bands. A delay leaves the magnitude alone. It changes only the phase, as the ripple in the real part shows.
# On the carrier there are two main lobes, at $\pm 3$ kHz, each of height 0.5.
#
# </details>

# %% [markdown]
# The trade between width and bandwidth holds for every shape. Substituting $u = at$ shows that $x(at)$ has the
# transform $X(f/a)/|a|$: squeezing a signal stretches its spectrum. This is the **scaling** rule.
#
# Two more rules come from the inverse transform. It differs from the forward one only by a sign, so each pair
# can be read backwards (**duality**): the signal $X(t)$ has the spectrum $x(-f)$. A sinc in time therefore has
# a rectangular spectrum. And differentiating the inverse transform under its integral sign gives
#
# $$\frac{dx}{dt} = \int j 2\pi f\, X(f)\, e^{j 2\pi f t}\, df,$$
#
# so a **derivative** multiplies the spectrum by $j 2\pi f$. It favours high frequencies, and it turns
# differential equations into algebra.

# %% [markdown]
# ## Convolution in time is a product in frequency
#
# Add up delayed copies of a signal $h$, giving the copy that is delayed by $u$ the weight $x(u)\, du$. The
# result is the **convolution** of $x$ and $h$:
#
# $$(x * h)(t) = \int x(u)\, h(t - u)\, du.$$
#
# By the shift rule each copy has the spectrum $e^{-j 2\pi f u} H(f)$, and by linearity the spectra add up
# with the same weights:
#
# $$\int x(u)\, e^{-j 2\pi f u} H(f)\, du = X(f)\, H(f).$$
#
# This is the **convolution theorem**. It shows, by the way, that $x * h = h * x$. The same argument, with the
# modulation rule in place of the shift rule, gives the **product** rule: $x(t)\, y(t)$ has the spectrum
# $(X * Y)(f)$.

# %% [markdown]
# Convolve a rectangle of width and height 1 with itself. The integrand is 1 where the two rectangles overlap,
# and when one has moved by $t$ the overlap is $1 - |t|$ long, until they part. The result is a triangle, and
# with no further integral we know that its spectrum is $\mathrm{sinc}^2(f)$.
#
# The product rule also brings back Parseval. The conjugate $x^*(t)$ has the spectrum $X^*(-f)$. So
# $x(t)\, x^*(t)$ has the spectrum $\int X(u)\, X^*(u - f)\, du$. At $f = 0$ any spectrum is the area under
# its signal, which gives
#
# $$\int |x(t)|^2\, dt = \int |X(f)|^2\, df.$$
#
# The left side is the signal's **energy**, and $|X(f)|^2$ says how that is spread over frequency. For our
# triangle it is $2 \int_0^1 (1 - t)^2\, dt = 2/3$.

# %%
dt = 0.002
triangle = np.convolve(np.ones(500), np.ones(500)) * dt  # the convolution integral, as a sum
df = 0.05
f = np.arange(-200, 201) * df
X = transform(triangle, np.arange(-499, 500) * dt, f)
print("Spectrum minus sinc squared:", difference(X, np.sinc(f) ** 2, floor=1e-5))
print(f"Energy in time {np.sum(triangle**2) * dt:.4f}, in frequency {np.sum(abs(X) ** 2) * df:.4f}")

# %% [markdown]
# ## The impulse is the limit of a short pulse
#
# Imagine narrowing the explorer's pulse for ever, with its area held at 1. Its height grows without bound, so no
# function is its limit. But what it *does inside an integral* has a limit. Multiplying $x(t)$ by the pulse and integrating
# averages $x$ over the pulse's width, and for a continuous $x$ that tends to a single value. The **Dirac
# delta** or **impulse** $\delta(t)$ is shorthand for this limit:
#
# $$\int x(t)\, \delta(t - t_0)\, dt = \lim_{D \to 0} \frac{1}{D} \int_{t_0 - D/2}^{t_0 + D/2} x(t)\, dt = x(t_0).$$
#
# This is the **sifting** property. Since only the value at $t_0$ counts,
# $x(t)\, \delta(t - t_0) = x(t_0)\, \delta(t - t_0)$: an impulse whose area, or *weight*, is $x(t_0)$.
# Here ever shorter pulses at $t_0 = 1$ close in on $e^1 = 2.718$.

# %% slide="fragment"
for D in (2, 1, 0.1, 0.01):
    print(f"D = {D:4}: the average of exp(t) is {np.mean(np.exp(1 + midpoints(D, 1000))):.3f}")

# %% [markdown]
# Sifting makes transforms of impulses immediate:
#
# $$\int \delta(t - t_0)\, e^{-j 2\pi f t}\, dt = e^{-j 2\pi f t_0}.$$
#
# At $t_0 = 0$ that is 1, the limit of $\mathrm{sinc}(fD)$: an impulse holds all frequencies equally. And
# convolving with $\delta(t - t_0)$ just delays a signal by $t_0$.
#
# In the other direction, put $\delta(f - f_1)$ into the inverse transform, and out comes $e^{j 2\pi f_1 t}$.
# A phasor that lasts for ever has an impulse for its spectrum, a **spectral line**. So the series is a special
# case of the transform. A periodic signal has a line of weight $c_k$ at each harmonic:
#
# $$X(f) = \sum_k c_k\, \delta(f - k f_0).$$

# %% [markdown]
# ## Why sinusoids? They keep their shape
#
# A **system** turns an input $x(t)$ into an output $y(t)$: an amplifier, a room, a car's suspension. It is
# **linear** if scaling and adding inputs scales and adds their outputs, and **time-invariant** if delaying
# the input only delays the output. Many systems are very nearly both, **LTI** for short. An amplifier driven
# to its limit is not linear, and one whose volume is being turned is not time-invariant.
#
# Give an LTI system an impulse, and call what comes out the **impulse response** $h(t)$. By sifting, any input
# is a sum of delayed impulses, $x(t) = \int x(u)\, \delta(t - u)\, du$. Time invariance turns each
# $\delta(t - u)$ into $h(t - u)$, and linearity adds them up. So the output is a convolution:
#
# $$y(t) = \int x(u)\, h(t - u)\, du = \int h(u)\, x(t - u)\, du, \qquad Y(f) = H(f)\, X(f).$$

# %% slide="fragment"
plots.chain(
    ["$x(t)$", "$y(t)$"],
    ["LTI system\n$h(t)$, $H(f)$"],
    "An LTI system, described by its impulse response or its frequency response, turns x into y.",
)

# %% [markdown]
# In the second integral, negative $u$ refers to input that is still to come. A system that does not use the
# future is **causal**, and for an LTI system that means $h(t) = 0$ for $t < 0$. Whatever works in real time
# is causal.
#
# Now let the input be a phasor, $x(t) = e^{j 2\pi f t}$:
#
# $$y(t) = \int h(u)\, e^{j 2\pi f (t - u)}\, du = e^{j 2\pi f t} \int h(u)\, e^{-j 2\pi f u}\, du = H(f)\, e^{j 2\pi f t}.$$
#
# The same phasor comes out, multiplied by a number. As a matrix only scales its eigenvectors, an LTI system
# only scales complex exponentials: they are its **eigenfunctions**. That answers our opening question. Split a
# signal into phasors, and any LTI system becomes one multiplication for each.

# %% [markdown]
# The factor $H(f)$ is the **frequency response**. Its magnitude $|H(f)|$ is the **amplitude function** or
# **gain**, and its angle $\angle H(f)$ the **phase function**. If $h$ is real, then $H(-f) = H^*(f)$, the two
# phasors of a cosine stay mirror images, and
#
# $$\cos(2\pi f t) \;\longrightarrow\; |H(f)| \cos(2\pi f t + \angle H(f)).$$
#
# Take a capacitor $C$ that is charged through a resistor $R$. Its voltage $y$ moves towards the input voltage
# $x$ at a rate proportional to the gap, $\tau\, dy/dt = x - y$, with the **time constant** $\tau = RC$ in
# seconds. A thermometer in a bath obeys the same **first-order** equation. The derivative rule turns it into
# $j 2\pi f \tau\, Y = X - Y$, so
#
# $$H(f) = \frac{1}{1 + j f/f_c}, \qquad f_c = \frac{1}{2\pi\tau}.$$

# %% [markdown]
# The amplitude and phase functions are
#
# $$|H(f)| = \frac{1}{\sqrt{1 + (f/f_c)^2}}, \qquad \angle H(f) = -\arctan\frac{f}{f_c}.$$
#
# Slow signals pass and fast ones are weakened: this is a **low-pass filter**, *filter* being the name for a
# system that is used to favour some frequencies. At the **cutoff frequency** $f_c$ we have $H = 1/(1 + j)$, a
# gain of $1/\sqrt{2}$ (half the power, $-3$ dB) and a phase of $-45°$.
#
# Integrate $\tau\, dy/dt = x - y$ across an impulse of area 1, and $y$ jumps to $1/\tau$. After that $x = 0$,
# and the charge leaks away: $h(t) = e^{-t/\tau}/\tau$ for $t \ge 0$, and zero before, so the system is
# causal. Transforming $h$ confirms it:
#
# $$\int_0^\infty \frac{1}{\tau}\, e^{-t/\tau}\, e^{-j 2\pi f t}\, dt = \frac{1}{\tau} \cdot \frac{1}{1/\tau + j 2\pi f} = \frac{1}{1 + j 2\pi f \tau}.$$

# %%
def first_order_response(f, fc):
    return 1 / (1 + 1j * f / fc)


def first_order_output(x, t, fc):
    """The convolution integral, for an input x that is switched on at t[0] = 0."""
    tau = 1 / (2 * np.pi * fc)
    h = np.exp(-t / tau) / tau
    h[0] /= 2  # the trapezium rule: the end of an integral counts half
    return np.convolve(x, h)[: len(t)] * (t[1] - t[0])


f = np.array([10, 100, 1000])
# SciPy takes the two polynomials in j Omega, here 1 and tau j Omega + 1, and Omega in rad/s.
_, from_scipy = signal.freqs([1], [1 / (2 * np.pi * 100), 1], worN=2 * np.pi * f)
print("Against SciPy:", difference(first_order_response(f, 100), from_scipy))

# %% [markdown]
# The explorer computes the output twice: by convolution, and (dashed) by multiplying each of the input's
# Fourier coefficients by $H$.
#
# **Predict.** The cutoff is 100 Hz. How many decibels does a 1000 Hz sine lose, and by what part of a cycle
# does it lag? Will a square wave also keep its shape?

# %%
@explore(
    f=Slider(20, 1000, value=100, label="Frequency", unit="Hz", log=True),
    shape=["sine", "square"],
    panels="AAB;AAC",
    figsize=(9, 4),
    presets={"Slow": {"f": 20}, "Fast": {"f": 1000}, "Square wave": {"f": 200, "shape": "square"}},
)
def first_order_system(axes, f, shape):
    """Left: four cycles of input and output, with the predicted output. Right: gain and phase against
    frequency, with a dot measured on the fundamental of the last cycle."""
    t = np.arange(1200) / 300  # in periods
    x = np.sin(2 * np.pi * t) if shape == "sine" else square_wave(t)
    c = np.array([0, -0.5j]) if shape == "sine" else square_c
    y = first_order_output(x, t / f, 100)
    predicted = partial_sum(c * first_order_response(f * np.arange(len(c)), 100), t)
    axes[0].plot(t, x, linewidth=1.2, label="input", **INPUT)
    axes[0].plot(t, y, linewidth=3, label="output", **OUTPUT)
    axes[0].plot(t, predicted, label="predicted", **THEORY)
    axes[0].set(xlim=(0, 4), ylim=(-1.15, 1.15), xlabel="Time (periods)", ylabel="Amplitude")
    plots.legend(axes[0])

    measured = coefficients(y[-300:], 1)[1] / coefficients(x[-300:], 1)[1]
    axis = np.geomspace(10, 2000, 60)
    H = first_order_response(axis, 100)
    axes[1].plot(axis, db(H), **THEORY)
    axes[1].plot(f, db(measured), "o", markersize=9, **OUTPUT)
    axes[2].plot(axis, np.angle(H, deg=True), **THEORY)
    axes[2].plot(f, np.angle(measured, deg=True), "o", markersize=9, **OUTPUT)
    axes[1].set(ylim=(-27, 3), ylabel="Gain (dB)")
    axes[2].set(ylim=(-95, 5), yticks=[-90, -45, 0], ylabel="Phase (°)")
    for ax in axes[1:]:
        ax.set(xscale="log", xlim=(10, 2000), xlabel="Frequency (Hz)")
    return {"Gain": f"{db(measured):.1f} dB", "Phase": f"{np.angle(measured, deg=True):.0f}°"}

# %% [markdown]
# Look also at the start of the output. Why is the prediction wrong there?
#
# <details><summary>Answer</summary>
#
# It loses 20 dB and lags by $\arctan 10 = 84°$, nearly a quarter of a cycle. Well above the cutoff, each
# factor of ten in frequency costs another 20 dB. The square wave does not keep its shape, because each of its
# harmonics gets a different gain and phase: at 200 Hz it comes out as a row of fins.
#
# The prediction is for an input that has always been there, and ours was switched on at $t = 0$ with the
# capacitor empty. The difference, the **transient**, dies away as $e^{-t/\tau}$, with $\tau = 1.6$ ms. At
# 20 Hz that is a small part of a period; at 1000 Hz it lasts for several, and what is left of it in the
# last cycle makes the measured lag 83°.
#
# </details>

# %% [markdown]
# ## Where it goes wrong: a factor of two
#
# Tables often give the series of a real signal in cosines and sines:
#
# $$x(t) = a_0 + \sum_{k=1}^{\infty} \left( a_k \cos 2\pi k f_0 t + b_k \sin 2\pi k f_0 t \right).$$
#
# Expanding $c_k e^{j\theta} + c_k^* e^{-j\theta}$ with Euler's formula shows that $a_k = 2\,\mathrm{Re}\, c_k$
# and $b_k = -2\,\mathrm{Im}\, c_k$. But $c_0$ has no twin at a negative frequency, so $a_0 = c_0$. Over one
# period, then,
#
# $$a_0 = \frac{1}{T_0} \int x(t)\, dt, \qquad a_k = \frac{2}{T_0} \int x(t) \cos(2\pi k f_0 t)\, dt, \qquad b_k = \frac{2}{T_0} \int x(t) \sin(2\pi k f_0 t)\, dt.$$
#
# It is tempting to give all three the same factor. Try it on a sine with its negative halves removed, which
# runs from 0 to 1 and has the mean $1/\pi = 0.318$.

# %%
def real_series(x, K, mean_factor, factor):
    t = np.arange(len(x)) / len(x)
    total = np.full(len(x), mean_factor * np.mean(x))
    for k in range(1, K + 1):
        cosine, sine = np.cos(2 * np.pi * k * t), np.sin(2 * np.pi * k * t)
        total += factor * np.mean(x * cosine) * cosine + factor * np.mean(x * sine) * sine
    return total

# %%
t = np.arange(1000) / 1000
x = np.maximum(np.sin(2 * np.pi * t), 0)
fig, axes = plt.subplots(1, 3, sharey=True)
attempts = {"1/T₀ for all": (1, 1), "2/T₀ for all": (2, 2), "1/T₀, then 2/T₀": (1, 2)}
for ax, (name, factors) in zip(axes, attempts.items()):
    fit = real_series(x, 40, *factors)
    ax.plot(t, x, linewidth=4, **INPUT)
    ax.plot(t, fit, **OUTPUT)
    ax.set(xlabel="Time (periods)", title=name)
    print(f"{name}: mean {fit.mean():.3f}, swing {fit.max() - fit.min():.2f}")
axes[0].set_ylabel("Amplitude")
plots.show(fig, "Half a sine (blue) and three series for it (orange): too flat, too high, and right.")

# %% [markdown]
# With $1/T_0$ everywhere, each harmonic is 6 dB too weak. With $2/T_0$ everywhere, the mean is doubled, a
# fault that a test on our square wave would never reveal. (Some books do use $2/T_0$ for $a_0$, and make up
# for it by starting the series with $a_0/2$.) Whatever formula or library you use, feed it
# $1 + \cos 2\pi f_0 t$ first, and see that you get a mean of 1 and an amplitude of 1.

# %% [markdown]
# ## Exercises
#
# Put your answer in place of the `...`. A nudge is available from `hint("01.1")`, and the worked answer from
# `solution("01.1")`. Python writes $3 - 2j$ as `3 - 2j`, and $j$ itself as `1j`.
#
# **01.1** The signal $x(t) = 3 + 4\cos(2\pi\, 50\, t) + 2\sin(2\pi\, 150\, t)$ has $f_0 = 50$ Hz. Without
# integrating, find $c_0$, $c_1$, $c_3$ and the power of $x$, in that order.

# %% slide="fragment"
three_terms = ...  # a list of four numbers
check("01.1", three_terms)

# %% [markdown]
# **01.2** In the first-order circuit, take as the output the voltage across the resistor, which is the input
# minus the capacitor's voltage. With $f_c = 200$ Hz, what are the gain in decibels and the phase in degrees
# (between $-180$ and 180) for a sinusoid of 100 Hz? Give each to three significant digits.

# %% slide="fragment"
across_resistor = ...  # [gain, phase]
check("01.2", across_resistor)

# %% [markdown]
# **01.3** A beep equals $\cos(2\pi f_1 t)$ from $t = 0$ to $t = D$, and zero at all other times. Write
# `beep_spectrum(f, f1, D)`, which returns its complex $X(f)$ for an array `f`. Frequencies are in hertz and
# $D$ in seconds. Use the rules and `np.sinc`, and no integral.

# %% slide="fragment"
def beep_spectrum(f, f1, D):
    return ...


check("01.3", beep_spectrum)

# %% [markdown]
# **01.4** Write `harmonics_needed(x, share)`. Given the samples of one period of a real signal, it returns the
# smallest $K \ge 0$ for which the terms from $-K$ to $K$ hold at least the fraction `share` of the power, mean
# included. The answer will be below `len(x) / 2`. When it passes, find how many the vowel needs for 0.999.

# %% slide="fragment"
def harmonics_needed(x, share):
    return ...


check("01.4", harmonics_needed)

# %% [markdown]
# **01.5** Design a tone control. The repeated `vowel` goes through a first-order low-pass. Choose a cutoff, in
# hertz, that weakens harmonic 13 by at least 7 dB, while the power of the whole signal, mean included, falls
# by no more than 1 dB. The coefficients are in `vowel_c`, and the fundamental frequency in `vowel_f0`.

# %% slide="fragment"
cutoff = ...
check("01.5", cutoff)

# %% [markdown]
# ## Summary
#
# A periodic signal is a sum of phasors at its harmonics, with the weights $c_k$ that fit best. A signal that
# dies away is an integral of phasors, with the density $X(f)$. An LTI system multiplies each phasor by $H(f)$.
#
# | Rule | Signal | Spectrum |
# |---|---|---|
# | Shift | $x(t - t_0)$ | $e^{-j 2\pi f t_0} X(f)$ |
# | Modulation | $x(t)\, e^{j 2\pi f_1 t}$ | $X(f - f_1)$ |
# | Scaling | $x(at)$ | $X(f/a) / \vert a \vert$ |
# | Derivative | $dx/dt$ | $j 2\pi f\, X(f)$ |
# | Convolution | $(x * h)(t)$ | $X(f)\, H(f)$ |
# | Product | $x(t)\, y(t)$ | $(X * Y)(f)$ |
# | Rectangle | 1 for $\vert t \vert < D/2$ | $D\, \mathrm{sinc}(fD)$ |
# | Impulse | $\delta(t)$ | 1 |

# %% [markdown]
# | Task | Python | MATLAB |
# |---|---|---|
# | $c_k$ from one period | `fft.rfft(x) / len(x)`, with $c_k$ at index `k` | `fft(x) / length(x)`, with $c_k$ at index `k + 1` |
# | Magnitude and phase | `abs(c)`, `np.angle(c)` | `abs(c)`, `angle(c)` |
# | Amplitude in decibels | `20 * np.log10(abs(c))` | `mag2db(abs(c))` |
# | $\mathrm{sinc}(u)$, with the $\pi$ inside | `np.sinc(u)` | `sinc(u)` |
# | Convolution integral | `np.convolve(x, h) * dt` | `conv(x, h) * dt` |
# | $H$ of a differential equation, at $\Omega = 2\pi f$ | `signal.freqs(b, a, Omega)` | `freqs(b, a, Omega)` |

# %% [markdown]
# ## Your own recording
#
# Sing or whistle a note, and load it in the first line. The cell treats up to 4000 samples from the middle of
# the file as one long period, and finds its first coefficients. A steady note shows as a row of evenly spaced
# peaks. They have wide skirts, because the two ends of the piece do not join up;
# [chapter 8](08_windows_and_stft.ipynb) deals with that.

# %% tags=["own-file"]
mine = recording("guitar")  # or: load_signal("my_note.wav")

part = mine.channel(0).excerpt(mine.duration / 2, max_samples=4000).on_even_grid()
amplitude = 2 * abs(coefficients(part.samples, min(300, (len(part) - 1) // 2))[1:])
f = np.arange(1, len(amplitude) + 1) * part.fs / len(part)
print(f"Strongest: {db(amplitude.max()):.1f} dB at {f[amplitude.argmax()]:.3g} cycles/{part.time_unit}")
fig, ax = plt.subplots()
ax.plot(f, db(amplitude), ".-", linewidth=1, markersize=4, **INPUT)
ax.set(xlabel=f"Frequency (1/{part.time_unit})", ylabel="Amplitude (dB)")
plots.show(fig, "The amplitudes of the sinusoids in a piece of your signal, in decibels.")

# %% [markdown] slide="skip"
# So far the samples have only stood in for a continuous signal. In
# [chapter 2, Discrete systems](02_discrete_systems.ipynb), they become the signal itself: the integrals turn
# into sums, and the resistor and capacitor into one line of code.
