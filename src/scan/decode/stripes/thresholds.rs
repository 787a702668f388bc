//! The thresholds of this stage, each with its unit and its reason.

use crate::scan::numeric::thresholds;

thresholds! {
    /// Reading lines of a photo as light.
    LIGHT: LightThresholds {
        /// The share of a change in brightness that is ignored when the direction of the stripes is
        /// sought. Some is kept, so that grey stripes still count.
        brightness_removed: f32 = 0.8,
        /// In deviations of the noise. A larger change is an edge, and all edges have the same vote
        /// on the direction.
        edge_in_noise: f32 = 20.0,
        /// In pixels for each line. Smoothing along steeper stripes would blur them.
        steepest_slope: f32 = 1.5,
        /// The camera is learned on so many lines, which cross most surfaces of a scene and take a
        /// few milliseconds.
        sampled_lines: usize = 30,
        /// The share of the noise that smoothing over five lines leaves.
        smoothed_noise: f32 = 0.55,
        /// As a share of full scale. Cameras' curves end in a straight piece, which this offset
        /// from sRGB stands for.
        toe: f32 = 0.055,
        /// In deviations of the noise. It is added to the white photo, so that dividing by white
        /// fades out where the projector does not reach.
        white_floor: f32 = 8.0,
        /// As a share of white's strongest channel. Dividing by a weaker one would raise only its
        /// noise.
        weakest_white: f32 = 0.1,
    }
}

thresholds! {
    /// Finding edges and peaks along a line.
    FEATURES: FeaturesThresholds {
        /// As a share of the contrast around it. A fainter maximum of the gradient is texture.
        faintest: f32 = 0.1,
        /// In deviations of the noise. Noise alone makes less than one such maximum on a line.
        above_noise: f32 = 3.5,
        /// As a share of the light on the brighter side. A smaller change is the surface's own.
        least_relative_change: f32 = 0.3,
        /// In samples. The colours beside an edge are read this far from it, which is past its
        /// blur.
        reach: f32 = 3.0,
        /// As a share of the strongest channel. A weaker one is not raised further, since it holds
        /// mostly crosstalk.
        weakest_channel: f32 = 0.15,
        /// In deviations of the noise. It is added to the contrast, so that an unlit block has no
        /// maxima.
        contrast_floor: f32 = 4.0,
        /// As a share of the strongest channel. It keeps a relative change finite in a channel that
        /// is off.
        weakest_relative_channel: f32 = 0.1,
        /// In deviations of the noise. It keeps a relative change small in a shadow.
        relative_floor: f32 = 6.0,
        /// As a share of the median width. A peak that is off by more has lost or gained a part,
        /// while slopes change widths more slowly.
        cut_peak: f32 = 0.3,
        /// As a share of the energy of its weaker neighbour. A smaller maximum is JPEG's ringing or a
        /// sharpening halo.
        ringing: f32 = 0.06,
        /// In samples. Closer maxima are one edge, since no lens resolves a narrower stripe.
        always_merged: f32 = 1.5,
        /// In samples. Clipping and misregistration split an edge by less.
        never_merged: f32 = 5.0,
        /// As a share of the largest change. It lies between what crosstalk leaves in a resting
        /// channel and what a weak channel shows.
        channel_changes: f32 = 0.42,
    }
}

thresholds! {
    /// Matching features with the pattern. Scores are in points. The probability of a match by chance
    /// is given in nats, as its negative logarithm.
    RUNS: RunsThresholds {
        /// The points of a feature that fits exactly. It sets the scale of all others.
        perfect: f32 = 3.0,
        /// The typical points of a feature that is read right, which turn a length into a score.
        good: f32 = 2.3,
        /// What it costs to pass over a false or a missed feature. It is more than one feature
        /// earns, so that skipping cannot build a run.
        skip: f32 = 4.0,
        /// The most that a misread feature costs, so that one blemish does not end a run.
        misread: f32 = 4.0,
        /// A run ends once it has fallen so many points below its best, which takes two bad features.
        hopeless: f32 = 6.5,
        /// After a feature with fewer points, a run may have crossed to another surface.
        doubtful: f32 = 1.5,
        /// The points that it must then earn to go on, which takes three good features.
        proof: f32 = 6.0,
        /// A run that scores within so many points of a rival is not believed, since one feature could
        /// decide.
        margin: f32 = 2.5,
        /// A run counts as a candidate at this low bar, because neighbouring lines sort out the
        /// false ones.
        candidate_nats: f32 = 1.5,
        /// No photo has enough features for such a run to occur by chance, so no rival is sought.
        certain_nats: f32 = 16.0,
        /// A feature with fewer points interrupts a certain run, and rivals are sought there.
        fault: f32 = -1.0,
        /// Points for each squared relative change of a stripe's width. A change by 60% takes what
        /// a good feature earns.
        width_cost: f32 = 9.0,
        /// As a share of a channel's contrast: how much it changes from stripe to stripe on a
        /// textured surface.
        own_tolerance: f32 = 0.28,
        /// As a share of the strongest channel's contrast: the crosstalk that unmixing leaves.
        crosstalk_tolerance: f32 = 0.07,
        /// In deviations of the noise, which a change of colour has from two samples.
        noise_tolerance: f32 = 2.5,
        /// Points for each squared relative change of brightness. It is low, because shading is
        /// common.
        shading_cost: f32 = 1.2,
        /// As a share of the contrast around it. It keeps the contrast of a first feature positive.
        dimmest_start: f32 = 0.05,
        /// As a share of the last contrast. It keeps the cost of an opposite change finite.
        deepest_shading: f32 = 0.02,
        /// As a share of a channel's last contrast. One misread feature cannot take it lower.
        fastest_fading: f32 = 0.2,
        /// As a share of all features. A short pattern must match although its ends are hidden.
        longest_needed: f32 = 0.75,
    }
}

thresholds! {
    /// Learning the camera from some lines. Chances are in nats.
    CAMERA: CameraThresholds {
        /// A run counts towards a fit by what it has beyond this chance, which noise reaches on
        /// most lines.
        scoring_nats: f32 = 4.0,
        /// As a share of an earlier fit's score. Noise and a moving object change it by less, and
        /// another focus or exposure by more.
        converged: f32 = 0.1,
        /// Only runs beyond this chance teach the crosstalk, so that few false ones do.
        unmixing_nats: f32 = 6.0,
        /// Runs beyond this chance occur in less than one photo of noise.
        convincing_nats: f32 = 12.0,
        /// So many of them are needed, since a related pattern shares a few.
        convincing_runs: f32 = 4.0,
        /// Even a related pattern has no run beyond this chance.
        sure_nats: f32 = 20.0,
        /// More than one such run is needed, or one that is half as long again.
        sure_runs: f32 = 1.5,
        /// As a share of all features. Shadows leave no longer piece of a short pattern.
        longest_needed: f32 = 0.35,
        /// However short the pattern, a convincing run is beyond this chance.
        least_nats: f32 = 5.0,
        /// As a share of all points. Under another pattern, nearly all lie in short runs.
        least_in_long_runs: f32 = 0.3,
        /// A matrix that unmixes with a smaller determinant has lost a channel.
        least_determinant: f32 = 0.05,
        /// One with a larger determinant raises the noise more than the signal.
        most_determinant: f32 = 50.0,
        /// The crosstalk between red and blue, as a share of that between neighbouring channels.
        /// Their filters overlap less.
        far_leak: f32 = 0.3,
        /// As shares of the width of two stripes, in the first and the second fit of the bias. A
        /// larger bend is that of the surface.
        bend_tolerances: [f32; 2] = [0.1, 0.03],
        /// In equations. So many say that there is no bias, which holds where the colours cannot
        /// show one.
        bias_prior: f32 = 3.0,
        /// In stripes. Only the next feature is near enough to push this one.
        crowding_reach: f32 = 1.5,
    }
}

thresholds! {
    /// Checking lines against their neighbours.
    SURFACES: SurfacesThresholds {
        /// A surface needs so many runs beyond such a chance in nats, in one of these ways.
        /// Smoothing makes some lines in a row share an accident, so it takes more than those.
        proofs: [(f32, usize); 3] = [(13.0, 3), (9.0, 6), (6.5, 15)],
        /// A run spreads to the next line at this lower bar, because its place is known already.
        spreading_nats: f32 = 4.3,
        /// In stripes. A feature on the next line lies this near if it is the same edge, and no other
        /// edge does.
        same_edge: f32 = 0.3,
    }
}

thresholds! {
    /// Giving a coordinate to the pixels between features.
    FILLING: FillingThresholds {
        /// In points. A run reaches past its last feature only if its last two fit so well.
        sure_end: f32 = 1.5,
        /// In points. A peak that fits no better is more often a thin shadow than a blemish.
        misread_peak: f32 = -2.0,
        /// As a share of the contrast some lines away. Blur carries fainter copies of stripes into
        /// a shadow.
        faded: f32 = 0.27,
        /// That many lines away, which is past the blur.
        fade_lines: isize = 2,
        /// In camera pixels. A run keeps so far from another lit surface, which may begin in the
        /// same colour.
        clearance: f32 = 3.5,
        /// It also keeps this share of a stripe away, since wide stripes have wide blur.
        clearance_in_stripes: f32 = 0.2,
        /// In stripes. Two features within this distance past a run show another lit surface.
        crowded: f32 = 3.0,
        /// As a share of the contrast of the feature before it. A weaker last feature is only
        /// partly lit.
        weak_end: f32 = 0.5,
        /// In stripes. Two lines that differ by more see two surfaces, and the line between stays a
        /// gap.
        same_surface: f32 = 0.4,
        /// What that grows by for each pixel that a stripe moves between the lines.
        same_surface_by_slope: f32 = 0.25,
        /// In stripes. A peak is lit at least so far from its middle.
        past_peak: f32 = 0.3,
        /// As a share of the way to the next feature, whose own light begins before the middle.
        past_peak_in_room: f32 = 0.4,
        /// As a share of the last edge's contrast. A larger change ends the stripe, and shading
        /// makes a smaller one.
        same_colour: f32 = 0.4,
        /// As a multiple of the widths on both sides. A wider space may hide a shadow, which passes
        /// for the dark between peaks.
        shadow_between_peaks: f32 = 1.2,
        /// The same between edges. It is larger, because a shadow would mostly add edges of its
        /// own.
        shadow_between_edges: f32 = 1.7,
    }
}

thresholds! {
    /// Explaining why a photo decodes poorly. These choose a message, and never change a map.
    DIAGNOSIS: DiagnosisThresholds {
        /// In deviations of the noise. A larger change of hue is no accident.
        striped_in_noise: f32 = 6.0,
        /// As a share of the brightest level. Shading changes the hue by less.
        striped_in_light: f32 = 0.05,
        /// As a share of the brightest level. Only such pixels could clip.
        light_part: f32 = 0.6,
        /// As a share of full scale: one level of 255, which rounding can leave between channels.
        grey: f32 = 0.004,
        /// As a share of full scale. A darker photo has too few levels for colours.
        dark: f32 = 0.1,
        /// In deviations of the noise. Below it, the weakest channel of a stripe drowns.
        dark_in_noise: f32 = 16.0,
        /// As a share of the light parts. The decoder tolerates less clipping.
        overexposed: f32 = 0.6,
        /// In camera pixels. The edges of a narrower stripe merge.
        finest_stripe: f32 = 3.0,
        /// The same above which stripes are wide, so that too few may be in view.
        wide_stripe: f32 = 9.0,
    }
}

thresholds! {
    /// Finding stripes beyond the ends of the stated pattern.
    CUT: CutThresholds {
        /// In features. A run that stops this near an end has reached it, since the last feature
        /// differs.
        near_end: usize = 2,
        /// In features. A run is grown again from so far inside, which settles its contrast and width.
        run_up: usize = 4,
        /// In points. The longer pattern must explain about one more feature.
        least_gain: f32 = 2.0,
        /// It must do so on so many lines, and on most that reach the end. Texture does on one or two.
        fewest_lines: usize = 3,
    }
}

thresholds! {
    /// Choosing between readings of a whole photo.
    READING: ReadingThresholds {
        /// As a share of the striped area. With less decoded, swapped channels are tried too.
        poor: f32 = 0.5,
        /// A reading with exchanged channels must decode this multiple. The default sequence has
        /// stretches that read as others of it when swapped.
        swapped_lead: f32 = 1.5,
        /// The share of the striped area below which a map draws a warning. Scenes with thin
        /// objects and their shadows give more.
        sparse: f32 = 0.7,
        /// The same where sinusoids carry the map across the gaps.
        sparse_with_waves: f32 = 0.2,
    }
}

thresholds! {
    /// Learning the bias of each edge.
    EDGE_BIAS: EdgeBiasThresholds {
        /// So many lines give each edge's own shift to a tenth of its noise.
        lines: usize = 200,
        /// Each round of backfitting removes about half of what is left. More begin to flatten real
        /// shape.
        rounds: usize = 3,
        /// The scale of the robust weight, in median residuals. Larger residuals are probably real
        /// shape.
        robust_scale: f32 = 2.0,
        /// In features. An edge that is seen on fewer learns next to nothing.
        prior: f32 = 3.0,
        /// An edge must be seen on so many lines to show the rounding.
        informative_lines: f32 = 8.0,
        /// In stripes. Rounding that moves a feature by less is lost in its own shift.
        informative_rounding: f32 = 0.02,
        /// So many features must show the rounding, so that their own shifts cancel out.
        informative_features: usize = 24,
        /// The share of the rounding that may be missing. It is 0 for this pattern and 1 for another.
        missing_rounding: f32 = 0.4,
        /// In standard errors: by how much that share must be passed.
        sure_in_errors: f32 = 3.0,
    }
}

thresholds! {
    /// Surfaces whose edges show only one of the projector's channels.
    ONE_CHANNEL: OneChannelThresholds {
        /// The changes of colour vary along one axis if less of their energy lies off it. Noise
        /// gives about half of this, and a saturated colour under three channels twice as much.
        off_axis: f32 = 0.02,
        /// Such an edge tells only whether it rises, so the surface must span this many.
        features: u16 = 24,
        /// If a larger share of the runs is such, the others only seem not to be, by their noise.
        most_runs: f32 = 0.5,
    }
}
