"""Stage 2: train the estimator to predict the latent."""

from torch import Tensor, nn

from eqnet_training.eqnet.autoencoder import Autoencoder, apply, pick
from eqnet_training.eqnet.losses import LOSSES
from eqnet_training.eqnet.recipe import EstimatorStage, Recipe
from eqnet_training.loop import Run, Step


def train_estimator(
    recipe: Recipe,
    stage: EstimatorStage,
    run: Run,
    estimator: nn.Module,
    pair: Autoencoder,
    features: Tensor,
    llrs: Tensor,
) -> None:
    """features and llrs have a row for each pass through the estimator.

    It learns the encoder's latent first, and then the LLRs through the frozen decoder. In a single
    stage there is no latent to learn, and the decoder trains with it.
    """
    distance = LOSSES[recipe.quantizer.loss]
    taken_over = recipe.start_from and stage.design == "features"
    latent_share = 0 if stage.single_stage or taken_over else stage.latent_share
    power = 2 if stage.latent_loss == "squared" else 1
    targets = apply(pair.encoder, llrs.reshape(-1, recipe.row_llrs)).reshape(len(llrs), -1)
    pair.decoder.requires_grad_(stage.single_stage)

    def loss(step: Step) -> Tensor:
        inputs, target, batch = pick(stage.schedule.batch, features, targets, llrs)
        latent = estimator(inputs)
        if step.progress < latent_share:
            return (latent - target).abs().pow(power).mean()
        restored = pair.decoder(latent.reshape(-1, recipe.latents))
        return distance(restored.reshape(batch.shape), batch).mean()

    run.fit("estimator", nn.ModuleList([estimator, pair.decoder]), loss, stage.schedule)
    pair.decoder.requires_grad_(False)
